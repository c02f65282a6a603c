import { Chain } from "../../chain/chain.ts";
import { decodeEntry } from "../../chain/decode.ts";
import { InlayError } from "../../error.ts";
import { readLayout } from "../open.ts";
import { type Command, flag, type Flags } from "../command.ts";
import { print, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT [--json]",
  summary: "List the entries",
  arity: [1, 1],
  options: { json: flag("give each entry's size, line and attributes too") },
  run,
};

async function run(
  [script]: string[],
  { json }: Flags,
): Promise<number | void> {
  const layout = await readLayout(script);
  if (!json) return print([...layout.entries.keys()]);

  const chain = await Chain.of();
  let exitCode = 0;
  const stats = [...layout.entries.values()].map((entry) => {
    const { name, attributes, start } = entry;
    let size = null;
    try {
      size = decodeEntry(layout, entry, chain).length;
    } catch (error) {
      if (!(error instanceof InlayError)) throw error;
      say(`inlay: ${error.message}`);
      exitCode = 1;
    }
    const line = layout.source.lineAt(start);
    return { name, size, line, attributes, origin: "embedded" };
  });
  print(JSON.stringify(stats, null, 2).split("\n"));
  return exitCode;
}
