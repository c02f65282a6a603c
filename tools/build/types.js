// The package's type declarations.

import * as fs from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative } from "node:path";
import { LIBRARIES, ROOT } from "./entries.js";

const ts = createRequire(import.meta.url)("typescript");

export function buildTypes(out) {
  const declarations = declarationsBySource();
  const sources = new Set(Object.values(LIBRARIES));
  for (const source of sources) {
    const text = declarations.get(join(ROOT, source))
      .replace(/(?<=from ")(\..*)\.ts(?=")/g, (specifier, target) => {
        sources.add(relative(ROOT, join(ROOT, dirname(source), specifier)));
        return target + ".js";
      });
    writeTyped(join(out, "types", source.replace(/\.ts$/, "")), text, "");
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

function declarationsBySource() {
  const declarations = new Map();
  ts.createProgram(Object.values(LIBRARIES).map((path) => join(ROOT, path)), {
    noCheck: true,
    strict: true,
    target: ts.ScriptTarget.ESNext,
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
  }).emit(undefined, (_name, text, _mark, _onError, [source]) => {
    declarations.set(join(source.fileName), text);
  });
  return declarations;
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
