// The text that a module runs as, where that is not its file's.

import type { Bytes } from "../../format/text.ts";
import { readFile } from "../../platform/disk.ts";
import { compiledPath } from "../whole/plan.ts";
import { plan, ROOT, textOf } from "./tree.ts";

/** What the hooks and the modules that they change share, in one thread. */
export const SHARED = "inlay.hooks";

export function sourceOf(name: string): string {
  return textOf(`${ROOT}/${plan.compiled[name] ? compiledPath(name) : name}`);
}

/** To the runtime, the script that was started is `OUT`. */
export const IS_MAIN = "import.meta.main = true;";

/** Compilers of TypeScript let it import JSON with no attribute, and by name. */
export function jsonAsModule(text: string): string {
  const value = JSON.parse(text);
  const names = Array.isArray(value) ? [] : Object.keys(Object(value));
  return moduleOf(`JSON.parse(${JSON.stringify(text)})`, names);
}

/** A module whose default export is an expression's value, and whose others are properties of that. */
export function moduleOf(expression: string, names: string[]): string {
  const exports = [...new Set(names)].filter((name) => name !== "default")
    .map((name, i) => {
      const key = JSON.stringify(name);
      return `const $${i} = own(${key}); export { $${i} as ${key} };`;
    });
  return `const all = ${expression}; export default all;
const own = (name) => { try { return all[name]; } catch {} };${
    exports.join("")
  }`;
}

/** Once there is a load hook, Deno would take a WebAssembly file for text. */
export function wasmAsModule(path: string): string {
  const { Module } = WebAssembly;
  const module = new Module(readFile(path) as Bytes);
  const literal = (text: string) => JSON.stringify(text);
  const needs = [...new Set(Module.imports(module).map((each) => each.module))]
    .map(literal);
  return [
    ...needs.map((specifier, i) => `import * as m${i} from ${specifier};`),
    `const module = new WebAssembly.Module(Deno.readFileSync(${
      literal(path)
    }));`,
    moduleOf(
      `new WebAssembly.Instance(module, { ${
        needs.map((specifier, i) => `${specifier}: m${i}`)
      } }).exports`,
      Module.exports(module).map(({ name }) => name),
    ),
  ].join("");
}
