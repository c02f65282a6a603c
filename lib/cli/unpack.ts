import { printable } from "../error.ts";
import { unpack } from "../pack/mod.ts";
import type { Run } from "./command.ts";
import { convert, outputOf } from "./convert.ts";
import { say } from "./terminal.ts";

export const run: Run = async ([script], flags) => {
  const out = outputOf(flags);
  let wasPacked = false;
  await convert(script, out, (text) => {
    const original = unpack(script, text);
    wasPacked = original !== text;
    return original;
  });
  say(printable(wasPacked ? `${out}: unpacked.` : `${script} is not packed.`));
};
