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
  // Parsing its first URL takes Deno a tenth of what Inlay adds to a start.
  const plain = url.slice("file://".length);
  const needsParsing = !running || plain[0] !== "/" || /[%?#:]/.test(plain);
  const large = running ? Reflect.get(from, LARGE) : undefined;
  if (!needsParsing) {
    return { file: plain, path: plain, url, running, large };
  }
  const path = new URL(url);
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

/** Reads a script once. Later changes to its file do not reach the result. */
export async function readSource(origin: Origin): Promise<Source> {
  try {
    const content = await contentOf(origin);
    // A third of the limit in characters cannot be past it in bytes.
    const staysText = origin.running && typeof content === "string" &&
      content.length < MAX_BYTES / 3;
    const source = staysText
      ? new TextSource(origin.file, content)
      : toSource(origin.file, content);
    if (origin.large) checkStamp(source, origin.large.stamp);
    return source;
  } catch (error) {
    const failure = ioError("read", origin.file, error);
    if (origin.running && codeOf(error) === "ENOENT") {
      failure.message += NOT_THE_RUNNING_FILE;
    }
    throw failure;
  }
}

/** Refuses a file that is no longer the build that runs. The stamp stands above the entries. */
function checkStamp(source: Source, stamp: string): void {
  const piece = 65_536;
  for (let at = 0; at < source.length; at += piece) {
    if (source.text(at, at + piece + stamp.length).includes(stamp)) return;
  }
  throw readError(
    "IO",
    { file: source.file },
    "was replaced after it started; start it again",
  );
}

const NOT_THE_RUNNING_FILE =
  ". import.meta.url is not the file that runs. A bundler may have fixed it to the path where it was built: " +
  "give webpack module.parser.javascript.importMeta: false, or bun build --bytecode the flag --format=esm. " +
  "Node cannot read a script from stdin.";

/** The sections of the modules in a built script, by URL. Every copy of Inlay sees the same. */
export function builtSources(): Map<string, () => Promise<string>> {
  const shared = globalThis as unknown as Record<
    symbol,
    ReturnType<typeof builtSources>
  >;
  return shared[Symbol.for("inlay.sources")] ??= new Map();
}

async function contentOf(origin: Origin): Promise<Uint8Array | string> {
  const { file, path, url, running } = origin;
  const carried = url && builtSources().get(url);
  if (carried) return await carried();
  if (running) {
    const { large } = origin;
    const early = large?.early;
    // A later load must see what the script has saved since.
    if (early) large.early = undefined;
    return await early ?? await readModule(url!, path!, large?.isAscii);
  }
  return path ? readScriptFile(file, path) : await readRemote(url!);
}

/** Reads a script's file, unless its size is past the limit. */
export function readScriptFile(file: string, path: string | URL): Uint8Array {
  checkSize(file, stat(path).size);
  return readFile(path);
}

export function toSource(
  file: string,
  content: Uint8Array | string,
): ByteSource {
  // Encoding a string can triple it, so one that is too long is refused first.
  checkSize(file, content.length);
  const bytes = toBytes(content);
  checkSize(file, bytes.length);
  return new ByteSource(file, bytes);
}

export function inBytes(source: Source): ByteSource {
  return source instanceof ByteSource
    ? source
    : toSource(source.file, source.text(0, source.length));
}

function checkSize(file: string, size: number): void {
  if (size > MAX_BYTES) throw readError("LIMIT", { file }, SCRIPT_TOO_LARGE);
}
