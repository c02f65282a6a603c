// The files of Inlay's built package, which the command hands on to its users.

import { codeOf, InlayError } from "../error.ts";
import { fromUtf8, toBytes } from "../format/text.ts";
import { readFile } from "../platform/disk.ts";
import { readRemote } from "../platform/module_source.ts";

/** Defined by the build. */
declare const IS_BUILT: true | undefined;

/** `name` is a path within `pkg/`. */
export async function readBuilt(name: string): Promise<string> {
  const isSource = typeof IS_BUILT === "undefined";
  const url = new URL(isSource ? `../../pkg/${name}` : name, import.meta.url);
  try {
    const content = url.protocol === "file:"
      ? readFile(url)
      : await readRemote(url.href);
    return fromUtf8(toBytes(content));
  } catch (cause) {
    if (codeOf(cause) !== "ENOENT") throw cause;
    throw new InlayError(
      "IO",
      "Cannot do that: this copy of Inlay is not built; in its checkout, run deno task release or bun run release, and use dist/inlay.mjs",
      { cause },
    );
  }
}
