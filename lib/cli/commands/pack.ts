import { basename, join, resolve } from "@std/path";
import { statSync } from "node:fs";
import { commandLine, printable, quote } from "../../error.ts";
import { fromUtf8 } from "../../format/text.ts";
import { loadParts } from "../../link/parts.ts";
import type { Packed } from "../../pack/mod.ts";
import { readIfThere } from "../../writer/snapshot.ts";
import type { Command, Flags } from "../command.ts";
import { convert, OUTPUT, outputOf } from "../output/convert.ts";
import { kilobytes, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT -o OUT",
  summary: "Put Inlay into the script, so that it needs nothing installed",
  arity: [1, 1],
  options: { output: OUTPUT },
  run,
};

async function run([script]: string[], flags: Flags): Promise<void> {
  const out = outputOf(flags);
  const { pack } = await import("../../pack/mod.ts");
  const { COMPILED } = await import("../../pack/language.ts");
  const parts = await loadParts();
  let packed!: Packed;
  const isWritten = await convert(script, out, async (text) => {
    packed = await pack(
      { file: script, text },
      out,
      parts,
      fromUtf8(readIfThere(out) ?? new Uint8Array()),
    );
    return packed.text;
  });

  const size = kilobytes(statSync(out).size);
  const outcome = isWritten ? `packed, ${size}` : "nothing to change";
  say(printable(`${out}: ${outcome}.`));
  if (packed.hasMoved) say(COMPILED);
  if (!packed.hasInlay) {
    say('It imports nothing from "inlay", so no reader was added.');
  }
  for (const { line, specifier } of packed.needs) {
    const what = specifier === undefined
      ? "whatever import() computes"
      : quote(specifier);
    say(printable(`It still needs ${what} (${script}:${line}).`));
  }
  if (packed.needs.some(({ specifier }) => specifier !== undefined)) {
    // A build may not replace its own source, as a pack may.
    const built = resolve(out) === resolve(script)
      ? join("dist", basename(out))
      : out;
    const build = commandLine("build", script, "-o", built);
    say(printable(`To put those in too, run: ${build}`));
  }
}
