import { printable } from "../../error.ts";
import { unpack } from "../../pack/mod.ts";
import { type Command, type Flags } from "../command.ts";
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
  let wasPacked = false;
  await convert(script, out, (text) => {
    const original = unpack(script, text);
    wasPacked = original !== text;
    return original;
  });
  say(printable(wasPacked ? `${out}: unpacked.` : `${script} is not packed.`));
}
