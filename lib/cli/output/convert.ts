// What `build`, `pack` and `unpack` share: a script's text in, and another file out.

import { dirname, resolve } from "@std/path";
import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { InlayError, ioError, printable } from "../../error.ts";
import { encodingOf, toBytes } from "../../format/text.ts";
import { readIfThere, sameFile, takeSnapshot } from "../../writer/snapshot.ts";
import { inEncoding } from "../../format/encode_like.ts";
import { takeTurn } from "../../writer/turn.ts";
import { type Flags, type Option, UsageError } from "../command.ts";

export const OUTPUT: Option = {
  type: "string",
  short: "o",
  help: "the file to write; it may be SCRIPT",
};

export function outputOf({ output }: Flags): string {
  if (typeof output === "string" && output) return output;
  throw new UsageError("-o OUT is missing; OUT may be SCRIPT itself");
}

/** A script's bytes and text. */
export function readScript(script: string): { raw: Uint8Array; text: string } {
  const raw = readIfThere(script);
  if (!raw) throw ioError("read", script, new Error("there is no such file"));
  const { layout: { source }, isPerl } = takeSnapshot(script, raw);
  if (isPerl) throw refusal(script, "it is not JavaScript or TypeScript");
  return { raw, text: source.text(0, source.bytes.length) };
}

export function refuseCommonJs(file: string): void {
  if (!/\.c[jt]s$/i.test(file)) return;
  throw refusal(file, "it is CommonJS; name it .mjs or .mts");
}

/** Writes the changed text of `script` to `out`. False if `out` had it already. */
export async function convert(
  script: string,
  out: string,
  change: (text: string) => string | Promise<string>,
): Promise<boolean> {
  const { raw, text: before } = readScript(script);
  [script, out].forEach(refuseCommonJs);
  const text = await change(before);
  const content = inEncoding(toBytes(text), encodingOf(raw));
  const isInPlace = existsSync(out) &&
    realpathSync(out) === realpathSync(script);
  return await writeScript(out, content, (current) => {
    if (!isInPlace || sameFile(current, raw)) return;
    throw refusal(script, "it changed meanwhile; run the command again");
  });
}

/** Replaces a file, unless `guard` throws. One with a shebang is made executable. */
export async function writeScript(
  out: string,
  content: Uint8Array,
  guard: (current?: Uint8Array) => void,
): Promise<boolean> {
  const executable = content[0] === 0x23 && content[1] === 0x21;
  try {
    mkdirSync(dirname(resolve(out)), { recursive: true });
    return await takeTurn(resolve(out), (current, replace) => {
      guard(current);
      if (sameFile(current, content)) return false;
      if (replace(content, executable)) return true;
      throw refusal(out, "it changed meanwhile; run the command again");
    });
  } catch (error) {
    throw ioError("write", out, error);
  }
}

export function refusal(file: string, why: string): InlayError {
  const message = printable(`Cannot use ${file}: ${why}`);
  return new InlayError("INVALID_ARGUMENT", message, { file });
}
