import { DELIMITER, extname, join } from "@std/path";
import { existsSync } from "node:fs";
import process from "node:process";
import { printable, shellWord } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { loadParts } from "../../link/parts.ts";
import { bun, deno } from "../../platform/runtime.ts";
import type { Command } from "../command.ts";
import { refusal, writeScript } from "../output/convert.ts";
import { commandLine, say } from "../output/terminal.ts";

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

/** With -R, Deno may read an override folder. */
const INTERPRETERS = { Deno: "-S deno run -R", Bun: "bun", Node: "node" };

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
  const runtime = runtimeFor(extension);
  const shebang = `#!/usr/bin/env ${INTERPRETERS[runtime ?? "Deno"]}\n`;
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
  const next = runtime
    ? `Run it with ${shellWord(path)}. Its first line names ${runtime}.`
    : `It needs Deno or Bun, because this Node cannot run ${extension} files. For Node, run: ${
      commandLine("new", script.slice(0, -extension.length) + ".mjs")
    }`;
  say(printable(`${script}: created. ${next}`));
}

/** The runtime that runs this command. Under Node, which runs the installed command for everyone, Deno and Bun come first. */
function runtimeFor(extension: string): keyof typeof INTERPRETERS | undefined {
  if (deno) return "Deno";
  if (bun) return "Bun";
  if (isOnPath("deno")) return "Deno";
  if (isOnPath("bun")) return "Bun";
  const runsTypeScript = Reflect.get(process.features, "typescript");
  const runs = runsTypeScript ? /^(\.m?[jt]s|)$/ : /^(\.m?js|)$/;
  return runs.test(extension) ? "Node" : undefined;
}

function isOnPath(program: string): boolean {
  return (process.env.PATH ?? "").split(DELIMITER).some((folder) =>
    ["", ".exe"].some((end) => existsSync(join(folder, program + end)))
  );
}
