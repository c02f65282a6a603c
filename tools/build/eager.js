// Twins of the built modules that have no `import()`, for Rollup and Vite. When
// those inline an `import()`, they put its code after the script's top-level
// `await`, which then needs it too early. package.json picks the twins by the
// conditions that such bundlers set.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIBRARIES } from "./entries.js";

const LAZY = /import\("\.\/([\w-]+)\.js"\)/g;
const EAGER = /(?<=^import |\bfrom )"\.\/([\w-]+)\.js"/gm;

/** `lib/reader/bundled.ts` looks at what a bundler does to its second line. */
const NOTICE =
  "/*! Inlay, MIT licence.\n    Copyright (c) The Inlay authors\n*/\n";

export function buildEager(out) {
  const twins = new Map();

  /** The name of a module's twin; its own if it needs none. */
  function twinOf(name) {
    if (twins.has(name)) return twins.get(name);
    const code = readFileSync(join(out, `${name}.js`), "utf8");
    const hoisted = [];
    const changed = code
      .replace(EAGER, (_, other) => `"./${twinOf(other)}.js"`)
      .replace(LAZY, (_, other) => {
        const module = `$eager${hoisted.length}`;
        hoisted.push(`import * as ${module} from "./${twinOf(other)}.js";\n`);
        return `Promise.resolve(${module})`;
      });
    const twin = changed === code ? name : `${name}.eager`;
    twins.set(name, twin);
    if (twin !== name) {
      const body = changed.replace("// @bun\n", "")
        .replace(/^(?=async function load\()/m, NOTICE);
      writeFileSync(join(out, `${twin}.js`), hoisted.join("") + body);
    }
    return twin;
  }

  for (const name of Object.keys(LIBRARIES)) twinOf(name);
}
