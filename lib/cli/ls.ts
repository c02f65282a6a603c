import { Chain } from "../chain/chain.ts";
import { decodeEntry } from "../chain/decode.ts";
import { InlayError } from "../error.ts";
import { originOf, readSource } from "../platform/script.ts";
import { readLayout } from "../reader/load.ts";
import type { Run } from "./command.ts";
import { print, say } from "./terminal.ts";

export const run: Run = async ([script], { json }) => {
  const layout = await readLayout(await readSource(originOf(script)));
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
};
