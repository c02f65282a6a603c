import { InlayError, printable } from "../../error.ts";
import { findBlock } from "../../link/block.ts";
import type { Command, Flags } from "../command.ts";
import { convert, OUTPUT, outputOf, readScript } from "../output/convert.ts";
import { say } from "../output/terminal.ts";
import { withoutForce } from "../output/wording.ts";

export const command: Command = {
  usage: "SCRIPT -o OUT",
  summary:
    "Take Inlay out of a packed script, or write a built one's code to the folder OUT",
  arity: [1, 1],
  options: {
    output: {
      ...OUTPUT,
      help:
        "for a packed script, the file to write, which may be SCRIPT; for a built one, a folder",
    },
  },
  run,
};

async function run([script]: string[], flags: Flags): Promise<void> {
  const out = outputOf(flags);
  const source = { file: script, text: readScript(script).text };
  const block = findBlock(source);
  if (block?.command === "build") {
    const { unpackBuilt } = await import("../../build/unpack.ts");
    const outcome = await unpackBuilt(source, block, out).catch((error) => {
      if (error instanceof InlayError) {
        error.message = withoutForce(error.message);
      }
      throw error;
    });
    return say(printable(outcome));
  }

  const { unpack } = await import("../../pack/mod.ts");
  let wasPacked = false;
  await convert(script, out, (text) => {
    const original = unpack({ file: script, text });
    wasPacked = original !== text;
    return original;
  });
  say(printable(wasPacked ? `${out}: unpacked.` : `${script} is not packed.`));
}
