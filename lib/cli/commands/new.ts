import { extname } from "@std/path";
import { printable } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { loadParts } from "../../pack/parts.ts";
import type { Command } from "../command.ts";
import { refusal, writeScript } from "../output/convert.ts";
import { say } from "../output/terminal.ts";

// Its lines are apart, so that no tool takes this file for one with a section.
const STARTER = [
  'import { json, load, trim } from "inlay";',
  "",
  "const files = await load(import.meta, { plugins: [trim(), json()] });",
  'console.log(files.get("hello.txt"), files.get("config.json"));',
  "",
  "/*! __DATA__",
  "@@ hello.txt",
  "Hello! Type files here, or bring them in with: inlay add",
  "@@ config.json",
  '{ "port": 8080 }',
  "*/",
  "",
].join("\n");

export const command: Command = {
  usage: "SCRIPT",
  summary: "Start a small script that needs nothing installed",
  arity: [1, 1],
  options: {},
  run,
};

async function run([script]: string[]): Promise<void> {
  const extension = extname(script);
  if (!/^(\.m?[jt]s|\.[jt]sx|)$/i.test(extension)) {
    throw refusal(script, "end its name in .ts, .js or .mjs");
  }
  const shebang = "#!/usr/bin/env -S deno run\n";
  const { pack } = await import("../../pack/mod.ts");
  const { text } = await pack(
    { file: script, text: shebang + STARTER },
    script,
    await loadParts(),
  );
  await writeScript(script, toBytes(text), (current) => {
    if (current) throw refusal(script, "it exists; choose another name");
  });
  say(
    printable(
      `${script}: created. It runs on Deno or Bun, with nothing installed.`,
    ),
  );
}
