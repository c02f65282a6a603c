import { extname } from "@std/path";
import { commandLine, printable, shellWord } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { nodeRuns, shebangFor, usualRuntime } from "../../init/runtime.ts";
import { loadParts } from "../../link/parts.ts";
import { RUNTIMES } from "../../project/runtimes.ts";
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
  summary: "Start a lone script that holds Inlay, and needs nothing installed",
  arity: [1, 1],
  options: {},
  run,
};

async function run([script]: string[]): Promise<void> {
  const extension = extname(script);
  if (!/^(\.m?[jt]s|\.[jt]sx|)$/i.test(extension)) {
    throw refusal(script, "end its name in .ts, .js or .mjs");
  }
  const runtime = usualRuntime();
  const canRun = runtime !== "node" || nodeRuns(script);
  const shebang = shebangFor(canRun ? runtime : "deno");
  const { pack } = await import("../../pack/mod.ts");
  const { text } = await pack(
    { file: script, text: shebang + STARTER },
    script,
    await loadParts(),
  );
  await writeScript(script, toBytes(text), (current) => {
    if (current) throw refusal(script, "it exists; choose another name");
  });
  const path = /[\\/]/.test(script) ? script : `./${script}`;
  const next = canRun
    ? `Run it with ${shellWord(path)}. Its first line names ${
      RUNTIMES[runtime]
    }.`
    : `It needs Deno or Bun, because this Node cannot run ${extension} files. For Node, run: ${
      commandLine("new", script.slice(0, -extension.length) + ".mjs")
    }`;
  say(printable(`${script}: created. ${next}`));
}
