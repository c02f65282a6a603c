import { printable } from "../../error.ts";
import type { Command, Flags } from "../command.ts";
import { convert, OUTPUT, outputOf } from "../output/convert.ts";
import { say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT -o OUT",
  summary: "Take Inlay out again",
  arity: [1, 1],
  options: { output: OUTPUT },
  run,
};

async function run([script]: string[], flags: Flags): Promise<void> {
  const out = outputOf(flags);
  const { unpack } = await import("../../pack/mod.ts");
  let wasPacked = false;
  await convert(script, out, (text) => {
    const original = unpack({ file: script, text });
    wasPacked = original !== text;
    return original;
  });
  say(printable(wasPacked ? `${out}: unpacked.` : `${script} is not packed.`));
}
