// The YAML parser as a script without the writer gets it: what `plugins/yaml/read.ts`
// never runs is left out, which is half of the package.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { bundle } from "./bundle.js";
import { onPatch } from "./patches.js";

const { parse } = createRequire(import.meta.url)("@babel/parser");

const UNUSED_FILES = [
  "yaml/(write|patch).ts",
  "stringify/",
  "schema/(core|json|yaml-1.1)/",
  "doc/(anchors|applyReviver|createNode)",
  "nodes/(addPairToJSMap|toJS)",
  "parse/cst-",
  "dist/visit",
];

/** The classes of the tree. The reader only builds it and looks at its fields. */
const TREE_FILES =
  "(nodes/(Alias|Collection|Node|Pair|Scalar|YAMLMap|YAMLSeq)|doc/(Document|directives)|schema/Schema).js";
const UNUSED_METHOD =
  /^(clone|create\w+|(add|get|set|has|delete)In|get|set|has|delete|hasAllNullValues|from|resolve|toJS|toJSON|toString|addToJSMap)$/;

const filterOf = (path) => new RegExp(path.replaceAll("/", "[\\\\/]"));

export const yamlWithoutWriting = {
  name: "yaml-without-writing",
  setup(builder) {
    for (const path of UNUSED_FILES) onPatch(builder, filterOf(path), standIn);
    onPatch(builder, filterOf(TREE_FILES), withoutUnusedMethods);
  },
};

async function standIn(path) {
  const { metafile } = await bundle([path], { write: false, outdir: "." });
  const names = Object.values(metafile.outputs)[0].exports;
  return `function leftOut() {
    throw new Error("this script was packed without inlay/writer");
  }
  export { ${names.map((name) => `leftOut as ${name}`)} };`;
}

function withoutUnusedMethods(path) {
  let text = readFileSync(path, "utf8");
  const classes = parse(text, { sourceType: "module" }).program.body
    .filter(({ type }) => type === "ClassDeclaration");
  for (const { id, body } of classes.toReversed()) {
    for (const { key, start, end } of body.body.toReversed()) {
      // The directives' `add` reads a line of them.
      const isUnused = UNUSED_METHOD.test(key.name) ||
        (key.name === "add" && id.name !== "Directives");
      if (isUnused) text = text.slice(0, start) + text.slice(end);
    }
  }
  return text;
}
