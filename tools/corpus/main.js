// `deno task corpus`: packs every source file of some large TypeScript packages,
// and holds each result against what esbuild makes of the source.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { pack } from "../../lib/pack/mod.ts";
import { loadParts } from "../../lib/link/parts.ts";
import { buildParts } from "../build/parts.js";
import { ROOT } from "../build/entries.js";
import { runsAlike, sameCode } from "./compare.js";

/** effect, mobx and @tanstack's are written without semicolons. */
const PACKAGES = {
  "effect": "3.19.14",
  "rxjs": "7.8.2",
  "zod": "4.1.13",
  "mobx": "6.15.0",
  "@tanstack/query-core": "5.90.12",
  "@tanstack/react-router": "1.139.14",
  "@trpc/server": "11.7.2",
};

const project = fs.mkdtempSync(join(tmpdir(), "inlay-corpus-"));
fs.writeFileSync(
  join(project, "package.json"),
  JSON.stringify({ dependencies: PACKAGES }),
);
execFileSync(
  "npm",
  ["install", "--ignore-scripts", "--no-audit", "--no-fund"],
  { cwd: project, stdio: "inherit" },
);
await buildParts(join(ROOT, "pkg"));
const parts = await loadParts();

/** What became of one file. */
async function judge(file, folder) {
  const script = { file, text: fs.readFileSync(file, "utf8") };
  if ((await pack(script, file, parts)).text !== script.text) return "differs";
  const { text, hasMoved } = await pack(
    script,
    file.endsWith("x") ? "out.jsx" : "out.mjs",
    parts,
  );
  if (hasMoved) {
    return await runsAlike(file, text, folder) ? "compiled" : "differs";
  }
  const keepsLines = text.split("\n").length === script.text.split("\n").length;
  return keepsLines && await sameCode(file, text) ? "erased" : "differs";
}

const table = {};
for (const name of Object.keys(PACKAGES)) {
  // Out of node_modules, and so out of the reach of the package's own settings.
  const folder = join(project, "sources", name);
  fs.cpSync(join(project, "node_modules", name, "src"), folder, {
    recursive: true,
    filter: (path) => !/tsconfig[^/]*\.json$/.test(path),
  });
  const counts = table[name] = {
    erased: 0,
    compiled: 0,
    differs: 0,
    refused: 0,
  };
  for (const path of fs.readdirSync(folder, { recursive: true })) {
    if (!/(?<!\.d)\.tsx?$/.test(path)) continue;
    const outcome = await judge(join(folder, path), folder).catch((error) => {
      console.log(error.message);
      return "refused";
    });
    if (/differs|refused/.test(outcome)) {
      console.log(`${outcome}: ${name}/src/${path}`);
    }
    counts[outcome]++;
  }
}
console.table(table);
fs.rmSync(project, { recursive: true });
process.exit(
  Object.values(table).some(({ differs, refused }) => differs + refused > 0)
    ? 1
    : 0,
);
