// One small tool with one text file, shipped in each way that docs/comparison.md names.

import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { run, times } from "./measure.ts";
import { built, CLI } from "./scripts.ts";

const TEXT = "Hello";

export function rivals(): void {
  process.env.INLAY_CACHE = resolve("rivals_cache");
  writeFileSync("hello.txt", TEXT);
  writeFileSync(
    "imports.ts",
    'import text from "./hello.txt" with { type: "text" };\nconsole.log(text);\n',
  );
  writeFileSync(
    "carries.ts",
    `import { load } from "inlay";
console.log((await load(import.meta)).text("hello.txt"));
/*! __DATA__\n@@ hello.txt\n${TEXT}\n*/\n`,
  );
  run(["bun", "build", "imports.ts", "--outfile", "bundled.mjs"]);
  run(["bun", "build", "imports.ts", "--compile", "--outfile", "compiled"]);
  const whole = ["-o", "whole.mjs", "--whole", "--exclude", "**"];
  run(["node", CLI, "build", "carries.ts", ...whole]);

  const scripts = {
    "a text import, bundled": "bundled.mjs",
    "inlay build": built("carries.ts"),
    "inlay build --whole": "whole.mjs",
  };
  const runners = { Deno: ["deno", "run", "-A"], Bun: ["bun"], Node: ["node"] };
  const rows = Object.entries(runners).flatMap(([name, runner]) =>
    Object.entries(scripts).map(([way, file]) => ({
      label: `${name}, ${way}`,
      command: [...runner, file],
    }))
  );
  rows.push({ label: "bun build --compile", command: ["./compiled"] });
  const elapsed = times(rows.map((row) => ({ ...row, prints: TEXT })), 31);
  for (const [i, { label, command }] of rows.entries()) {
    const size = (statSync(command.at(-1)!).size / 1000).toFixed(1);
    const time = elapsed[i].toFixed(1);
    console.log(
      `  ${label.padEnd(34)}${size.padStart(9)} KB${time.padStart(7)} ms`,
    );
  }
}
