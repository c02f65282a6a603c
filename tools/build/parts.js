// Inlay in pieces, for `inlay pack`. Each piece is a minified ES module, turned
// into a function that `lib/pack/loader.ts` can call.

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { bundle } from "./bundle.js";
import { LIBRARIES, ROOT } from "./entries.js";
import { noticesOf } from "./notices.js";

const require = createRequire(import.meta.url);
const { parse } = require("sucrase/dist/parser/index.js");
const { TokenType } = require("sucrase/dist/parser/tokenizer/types.js");

/** What `inlay` exports that a script gets only if it imports that name. */
const OPTIONAL = {
  combine: "lib/reader/combine.ts",
  csv: "plugins/csv.ts",
  json: "plugins/json.ts",
  jsonc: "plugins/jsonc.ts",
  toml: "plugins/toml.ts",
  trim: "plugins/trim.ts",
  yaml: "plugins/yaml.ts",
};
const READER = `export { load } from "./lib/reader/load.ts";
export { InlayError } from "./lib/error.ts";
export { base64 } from "./plugins/base64.ts";
export { gzip } from "./plugins/gzip.ts";`;

const reader = {
  name: "reader",
  setup(builder) {
    builder.onResolve(
      { filter: /^reader$/ },
      ({ path }) => ({ path, namespace: path }),
    );
    builder.onLoad({ filter: /./, namespace: "reader" }, () => ({
      contents: READER,
      resolveDir: ROOT,
    }));
  },
};

const YAML_CODEC = "plugins/yaml/yaml_codec.ts";

/** The files that `plugins/yaml/read.ts` never runs: nearly half of the parser's package. */
const YAML_UNUSED = [
  "yaml/write.ts",
  "stringify/",
  "schema/(core|json|yaml-1.1)/",
  "doc/(anchors|applyReviver|createNode)",
  "nodes/(addPairToJSMap|toJS)",
  "parse/cst-",
  "dist/visit",
];

const yamlWithoutWriting = {
  name: "yaml-without-writing",
  setup(builder) {
    const filter = new RegExp(YAML_UNUSED.join("|").replaceAll("/", "[\\\\/]"));
    builder.onLoad({ filter }, async ({ path }) => {
      const { metafile } = await bundle([path], { write: false, outdir: "." });
      const names = Object.values(metafile.outputs)[0].exports;
      const contents = `function leftOut() {
        throw new Error("this script was packed without inlay/writer");
      }
      export { ${names.map((name) => `leftOut as ${name}`)} };`;
      return { contents };
    });
  },
};

const MINIFIED = {
  outdir: "parts",
  write: false,
  minify: true,
  legalComments: "none",
};

export async function buildParts(out) {
  const { mod: _, ...others } = LIBRARIES;
  const { outputFiles, metafile } = await bundle(
    { reader: "reader", ...OPTIONAL, ...others },
    { ...MINIFIED, splitting: true, plugins: [reader] },
  );

  // Short names, since a packed script holds each many times.
  const files = Object.keys(metafile.outputs).map((path) => basename(path));
  const idOf = (path) =>
    isBuiltin(path) ? path : "p" + files.indexOf(basename(path));
  const outputOf = (path) => metafile.outputs[`parts/${basename(path)}`];

  const parts = {};
  for (const { path, text } of outputFiles) {
    const { imports, inputs } = outputOf(path);
    const idsOf = (kind) =>
      imports.filter((each) => each.kind === kind && !each.external)
        .map((each) => idOf(each.path));
    parts[idOf(path)] = {
      code: toFunction(text, idOf),
      imports: idsOf("import-statement"),
      lazy: idsOf("dynamic-import"),
      notices: noticesOf(inputs),
    };
  }

  const [yaml] = Object.entries(metafile.outputs)
    .find(([, { entryPoint }]) => entryPoint === YAML_CODEC);
  const reading = await bundle([YAML_CODEC], {
    ...MINIFIED,
    plugins: [yamlWithoutWriting],
  });
  parts[idOf(yaml) + ":reading"] = {
    ...parts[idOf(yaml)],
    code: toFunction(reading.outputFiles[0].text),
    imports: [],
  };

  const exportsOf = (...names) =>
    Object.fromEntries(
      names.flatMap((name) =>
        outputOf(name + ".js").exports.map((each) => [each, idOf(name + ".js")])
      ),
    );
  const exports = { inlay: exportsOf("reader", ...Object.keys(OPTIONAL)) };
  for (const name of Object.keys(others)) {
    exports[`inlay/${name}`] = exportsOf(name);
  }

  const [copyright] = /^Copyright.*/m.exec(
    readFileSync(join(ROOT, "LICENSE"), "utf8"),
  );
  const notice = `Inlay, MIT. ${copyright}`;
  const loader = await buildLoader();
  writeFileSync(
    join(out, "parts.json"),
    JSON.stringify({ loader, notice, exports, parts }),
  );
}

async function buildLoader() {
  const { outputFiles: [{ text }] } = await bundle(
    ["lib/pack/loader.ts"],
    MINIFIED,
  );
  return `(${toFunction(text)})().link`;
}

/** Rewrites the few forms of `import` and `export` that esbuild prints. */
function toFunction(module, idOf) {
  const { tokens } = parse(module, false, false, false);
  const textOf = (from, to = from) =>
    module.slice(tokens[from].start, tokens[to].end);
  const call = (name, at) => `${name}("${idOf(JSON.parse(textOf(at)))}")`;
  let code = "";
  let done = 0;
  function replace(from, to, text) {
    code += module.slice(done, tokens[from].start) + text;
    done = tokens[to].end;
  }

  // Imports are hoisted, as in a module.
  let head = "";
  for (const [i, { type }] of tokens.entries()) {
    if (type === TokenType._export) {
      const end = tokens.findIndex((_, j) => j > i && textOf(j) === "}");
      replace(
        i,
        end,
        "return" + textOf(i + 1, end).replace(/([\w$]+) as ([\w$]+)/g, "$2:$1"),
      );
    } else if (type !== TokenType._import) {
      if (textOf(i) === "import" && textOf(i + 2) === "meta") {
        throw new Error("A part uses import.meta");
      }
    } else if (textOf(i + 1) !== "(") {
      const at = tokens.findIndex(({ type }, j) =>
        j > i && type === TokenType.string
      );
      const names = at > i + 1 && textOf(i + 1, at - 2);
      head += `${names ? `var ${toPattern(names)}=` : ""}${call("$need", at)};`;
      replace(i, at + 1, "");
    } else if (
      tokens[i + 2].type === TokenType.string && textOf(i + 3) === ")"
    ) {
      replace(i, i + 3, call("$later", i + 2));
    } else {
      replace(i, i, "$import");
    }
  }
  const body = (head + code + module.slice(done)).trim();
  return `function($need,$later,$import){${body}${
    /return\{[^{]*$/.test(body) ? "" : ";return{}"
  }}`;
}

/** A built-in module is its own default and its own namespace. */
function toPattern(names) {
  if (/^[\w$]+,/.test(names)) throw new Error(`Cannot rewrite import ${names}`);
  return names.replace(/^\* ?as /, "").replaceAll(" as ", ":");
}
