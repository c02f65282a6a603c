import { InlayError, printable, quote } from "../../error.ts";
import { decodeText } from "../../format/text.ts";
import type { Command } from "../command.ts";
import { loadFiles } from "../load_files.ts";
import { output, stdoutIsTerminal } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT [NAME]",
  summary:
    "Print an entry; with no NAME, print the text before the first entry",
  arity: [1, 2],
  options: {},
  run,
};

async function run([script, name]: string[]): Promise<void> {
  const files = await loadFiles(script);
  const content = name === undefined ? files.text() : files.bytes(name);
  if (!stdoutIsTerminal()) return output(content);

  const text = typeof content === "string" ? content : decodeText(content);
  if (text === undefined) {
    const why = "it is not text; redirect it to a file";
    throw new InlayError(
      "NOT_TEXT",
      `Cannot show ${quote(name)} on a terminal: ${why}`,
    );
  }
  output(text.replaceAll("\r\n", "\n").replace(/[^\n\t]+/g, printable));
}
