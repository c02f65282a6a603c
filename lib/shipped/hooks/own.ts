// In an unpacked tree, the main script's section is that of the file that was
// started. This stands between the project and Inlay's `load`, `edit` and `record`.

import { KEY_LENGTH } from "../../cache/names.ts";
import { InlayError, quote } from "../../error.ts";
import { LOADED } from "../../files/stored.ts";
import { fromUtf8 } from "../../format/text.ts";
import {
  exists,
  isAbsolute,
  mayRead,
  readEnd,
  realPath,
  urlOfPath,
} from "../../platform/disk.ts";
import { env } from "../../platform/process.ts";
import { deno } from "../../platform/runtime.ts";
import {
  builtSources,
  LARGE,
  originOf,
  readSource,
} from "../../platform/script.ts";
import { endOfFiles, OUT_VARIABLE, SIDE } from "../whole/plan.ts";

type Options = { preferFilesystem?: unknown } | undefined;
type Locating = (from: unknown, options?: Options) => Promise<unknown>;

/** `own` is the URL of `node_modules/inlay/core.js`, and `main` the main script's path in the tree. */
export function locator(
  own: string,
  main: string,
): (call: Locating, name: string) => Locating {
  const top = own.slice(0, -"node_modules/inlay/core.js".length);
  const value: string = Reflect.get(globalThis, Symbol.for(OUT_VARIABLE)) ??
    env(OUT_VARIABLE) ?? "";
  const [key, started] = [
    value.slice(0, KEY_LENGTH),
    value.slice(KEY_LENGTH + 1),
  ];
  // `inlay unpack` made this tree, or another whole build started this process.
  if (!key || !top.includes(`/${key}.`)) return (call) => call;
  // As in `import.meta.url`, only Deno leaves a link as it is.
  const out = isAbsolute(started)
    ? urlOfPath(deno || !exists(started) ? started : realPath(started))
    : started;

  /** The path in the tree, for a module of the project's own. */
  function nameOf(from: unknown): string | undefined {
    const given = Object(from).url ??
      (typeof from === "string" || from instanceof URL ? String(from) : "");
    const url = /^(\/|[a-z]:[\\/])/i.test(given) ? urlOfPath(given) : given;
    if (typeof url !== "string" || !url.startsWith(top)) return undefined;
    const name = decodeURIComponent(
      url.slice(top.length).replace(/[?#].*/, ""),
    );
    const isOfPackage = name.startsWith(SIDE) ||
      /(^|\/)node_modules\//.test(name);
    return isOfPackage && name !== main ? undefined : name;
  }

  /** As in a plain build, a module stands to OUT as it did to the main script. */
  function besideOut(folder: unknown, name: string): unknown {
    if (typeof folder !== "string" || /^([\\/]|\w+:)/.test(folder)) {
      return folder;
    }
    const [from, to] = [main, name].map((path) => path.split("/").slice(0, -1));
    while (from.length > 0 && from[0] === to[0]) from.shift(), to.shift();
    const parts = [...from.map(() => ".."), ...to, ...folder.split(/[\\/]/)];
    return new URL(parts.map(encodeURIComponent).join("/"), out);
  }

  return (call, what) => async (from, options) => {
    const name = nameOf(Object(from)[LOADED]?.from ?? from);
    if (name === main) {
      // Old code must not get the entries of a new build. `load` checks the very bytes that it reads.
      const own = { url: out, [LARGE]: { stamp: key, isAscii: false } };
      if (what !== "load") await readSource(originOf(own));
      if (
        what !== "load" || !out.startsWith("file:") || !mayRead(new URL(out))
      ) return await call(own, options);
      const text = sectionOf(new URL(out), key);
      builtSources().set(
        out,
        () => (builtSources().delete(out), Promise.resolve(text)),
      );
      return await call(own, options).finally(() => builtSources().delete(out));
    }
    if (name === undefined) return await call(from, options);
    if (what === "edit") {
      const why =
        "in a built script, only the main script can change its own entries";
      throw new InlayError(
        "INVALID_ARGUMENT",
        `Cannot edit ${quote(name)}: ${why}`,
        { file: name },
      );
    }
    const given = options?.preferFilesystem;
    if (!given) return await call(from, options);
    const preferFilesystem = [given].flat().map((each) => {
      const { dir } = Object(each);
      return dir
        ? { ...each, dir: besideOut(dir, name) }
        : each && besideOut(each, name);
    });
    return await call(from, { ...options, preferFilesystem });
  };
}

/** What follows the files in OUT, on the lines that it has there. The files themselves are not read. */
function sectionOf(out: URL, key: string): string {
  const ending = endOfFiles(key);
  for (let length = 65_536;; length *= 16) {
    const bytes = readEnd(out, length);
    const text = fromUtf8(bytes);
    const at = text.lastIndexOf(ending);
    if (at < 0 && bytes.length === length) continue;
    // A formatter may have dropped the line, or the file was replaced, which `load` then tells.
    if (at < 0) return text;
    const line = parseInt(text.slice(at + ending.length));
    return "\n".repeat(line - 2) + text.slice(at);
  }
}
