// From what a caller names to a script's bytes.

import { codeOf, InlayError, ioError, readError } from "../error.ts";
import { ByteSource, type Source, TextSource } from "../format/source.ts";
import { toBytes } from "../format/text.ts";
import { MAX_BYTES, SCRIPT_TOO_LARGE } from "../limits.ts";
import { readFile, stat } from "./disk.ts";
import { readModule, readRemote } from "./module_source.ts";

/** A script: a module's `import.meta`, a URL, or a path. */
export type ScriptLocation = { url: string } | URL | string;

/** Where a script comes from. */
export interface Origin {
  /** What messages call it. */
  file: string;
  /** Its file, unless it is remote. */
  path?: string | URL;
  /** Its URL, unless it was named by a path. */
  url?: string;
  /** Whether it is a file named by `import.meta`, so that the runtime has it loaded. */
  running?: boolean;
  /** What a build has said of it under {@linkcode LARGE}. */
  large?: Large;
}

export interface Large {
  isAscii: boolean;
  /** A word in the script's code that no other build has. */
  stamp: string;
  /** On Bun, the file, which it began to read at the script's first line. */
  early?: Promise<Uint8Array | undefined>;
}

/** The property of `import.meta` by which a large built script says that it is one. */
export const LARGE = "inlayLarge";

export function originOf(from: ScriptLocation): Origin {
  const { url, href, [LARGE]: large } = Object(from);
  // Parsing its first URL takes Deno a tenth of what Inlay adds to a start.
  if (href || !/^file:\/\/\/[^%?#:]*$/.test(url)) return parsedOrigin(from);
  const path = url.slice("file://".length);
  return { file: path, path, url, running: true, large };
}

// Rare.
function parsedOrigin(from: ScriptLocation): Origin {
  if (typeof from === "string" && !/^(file|https?):\//.test(from)) {
    return { file: from, path: from };
  }
  const running = typeof from === "object" && !(from instanceof URL);
  const url = running ? from?.url : from?.toString();
  if (typeof url !== "string") {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot find the script: pass import.meta (of an ES module), a URL or a path",
    );
  }
  if (!url.startsWith("file:")) return { file: url, url };
  const path = new URL(url);
  const large = running ? Reflect.get(from, LARGE) : undefined;
  return { file: displayPath(path), path, url, running, large };
}

/** A file URL as the path that a message shows. */
export function displayPath(url: URL): string {
  const { pathname } = url;
  const path = pathname.includes("%")
    ? pathname.replace(/(%[\da-f]{2})+/gi, decodeURIComponent)
    : pathname;
  const hasDriveLetter = path[2] === ":";
  return hasDriveLetter ? path.slice(1) : path;
}

type Sections = Map<string, () => Promise<string>>;
const SECTIONS = Symbol.for("inlay.sources");
const shared = globalThis as { [SECTIONS]?: Sections };

/** The sections of the modules in a built script, by URL. Every copy of Inlay sees the same. */
export function builtSources(): Sections {
  return shared[SECTIONS] ??= new Map();
}

/** Reads a script once. Later changes to its file do not reach the result. */
export async function readSource(origin: Origin): Promise<Source> {
  const { file, path, url, running, large } = origin;
  try {
    const content = await (shared[SECTIONS]?.get(url!)?.() ??
      (running && !large ? readModule(url!, path!) : readOther(origin)));
    // A third of the limit in characters cannot be past it in bytes.
    const staysText = running && typeof content === "string" &&
      content.length < MAX_BYTES / 3;
    const source = staysText
      ? new TextSource(file, content)
      : toSource(file, content);
    return large ? checkStamp(source, large.stamp) : source;
  } catch (error) {
    throw unreadable(origin, error);
  }
}

// Rare.
async function readOther(
  { file, path, url, large }: Origin,
): Promise<Uint8Array | string> {
  if (!large) return path ? readScriptFile(file, path) : await readRemote(url!);
  const { early } = large;
  // A later load must see what the script has saved since.
  large.early = undefined;
  return await early ?? await readModule(url!, path!, large.isAscii);
}

// Rare.
/** Refuses a file that is no longer the build that runs. The stamp stands above the entries. */
function checkStamp(source: Source, stamp: string): Source {
  const piece = 65_536;
  for (let at = 0; at < source.length; at += piece) {
    if (source.text(at, at + piece + stamp.length).includes(stamp)) {
      return source;
    }
  }
  throw readError(
    "IO",
    { file: source.file },
    "was replaced after it started; start it again",
  );
}

// Rare.
function unreadable({ file, running }: Origin, error: unknown): InlayError {
  const failure = ioError("read", file, error);
  if (running && codeOf(error) === "ENOENT") {
    failure.message +=
      ". import.meta.url is not the file that runs. A bundler may have fixed it to the path where it was built: " +
      "give webpack module.parser.javascript.importMeta: false, or bun build --bytecode the flag --format=esm. " +
      "Node cannot read a script from stdin.";
  }
  return failure;
}

/** Reads a script's file, unless its size is past the limit. */
export function readScriptFile(file: string, path: string | URL): Uint8Array {
  if (stat(path).size > MAX_BYTES) throw tooLarge(file);
  return readFile(path);
}

export function toSource(
  file: string,
  content: Uint8Array | string,
): ByteSource {
  // Encoding a string can triple it, so one that is too long is refused first.
  const bytes = content.length <= MAX_BYTES && toBytes(content);
  if (!bytes || bytes.length > MAX_BYTES) throw tooLarge(file);
  return new ByteSource(file, bytes);
}

export function inBytes(source: Source): ByteSource {
  return source instanceof ByteSource
    ? source
    : toSource(source.file, source.text(0, source.length));
}

// Rare.
function tooLarge(file: string): InlayError {
  return readError("LIMIT", { file }, SCRIPT_TOO_LARGE);
}
