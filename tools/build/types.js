// The package's type declarations.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { LIBRARIES, ROOT } from "./entries.js";

export function buildTypes(out) {
  const all = fs.mkdtempSync(join(out, "types-"));
  try {
    execFileSync("node", [
      join(ROOT, "tools/pinned/node_modules/typescript/bin/tsc"),
      ...Object.values(LIBRARIES),
      ...["--ignoreConfig", "--noCheck", "--strict", "--target", "esnext"],
      ...["--declaration", "--emitDeclarationOnly", "--outDir", all],
    ], { cwd: ROOT, stdio: "inherit" });

    const sources = new Set(Object.values(LIBRARIES));
    for (const source of sources) {
      const stem = source.replace(/\.ts$/, "");
      const text = fs.readFileSync(join(all, stem + ".d.ts"), "utf8")
        .replace(/(?<=from ")(\..*)\.ts(?=")/g, (specifier, target) => {
          sources.add(relative(ROOT, join(ROOT, dirname(source), specifier)));
          return target + ".js";
        });
      writeTyped(join(out, "types", stem), text, "");
    }
  } finally {
    fs.rmSync(all, { recursive: true });
  }
  for (const [name, source] of Object.entries(LIBRARIES)) {
    const code = fs.readFileSync(join(out, name + ".js"), "utf8");
    const types = `export * from "./types/${source.replace(/ts$/, "js")}";\n`;
    // `await using` needs it, and TypeScript leaves it out by default.
    const lib = name === "record"
      ? '/// <reference lib="esnext.disposable" />\n'
      : "";
    writeTyped(join(out, name), lib + types, code);
  }
}

/** Outside npm, Deno finds declarations only through a module that names them. */
function writeTyped(stem, types, code) {
  const pointer = `// @ts-self-types="./${basename(stem)}.d.ts"\n`;
  fs.mkdirSync(dirname(stem), { recursive: true });
  fs.writeFileSync(stem + ".d.ts", types);
  fs.writeFileSync(
    stem + ".js",
    code.replace(/^(\/\/ @bun\n)?/, `$1${pointer}`),
  );
}
