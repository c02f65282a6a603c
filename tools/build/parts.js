// Inlay in pieces, for `inlay pack`. There are two sets. The quick one has the
// reader in one piece, which compiles in half the time. The shared one has
// everything, and repeats no code.

import { readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { bundle, lazyImports } from "./bundle.js";
import { declarations } from "./declarations.js";
import { LIBRARIES, ROOT } from "./entries.js";
import { noticesOf } from "./notices.js";
import { withRareApart } from "./rare.js";
import { toFunction } from "./to_function.js";
import { yamlWithoutWriting } from "./yaml_reading.js";

/** The exports of `inlay`, in the groups that a script gets or goes without. */
const LIGHT_EXPORTS = {
  reader: "tools/build/reader.js",
  combine: "lib/reader/combine.ts",
  json: "plugins/json.ts",
  trim: "plugins/trim.ts",
};
const HEAVY_EXPORTS = {
  csv: "plugins/csv.ts",
  jsonc: "plugins/jsonc.ts",
  toml: "plugins/toml.ts",
  yaml: "plugins/yaml.ts",
};

const YAML_CODEC = "plugins/yaml/yaml_codec.ts";

/** What a script without the writer never loads. */
const PATCHES = /(json|toml)_patch\.ts$/;

const MINIFIED = {
  outdir: "parts",
  write: false,
  minify: true,
  define: { IS_BUILT: "true", IS_PACKED: "true" },
  // Node quotes the line that throws.
  lineLimit: 480,
  legalComments: "none",
};

export async function buildParts(out) {
  const licence = readFileSync(join(ROOT, "LICENSE"), "utf8");
  const relay = await bundle(["lib/record/catch/relay.ts"], {
    ...MINIFIED,
    lineLimit: 0,
  });
  const parts = {
    loader: await expressionOf("lib/shipped/parts/loader.ts", "link"),
    stowage: toFunction(
      (await bundle(["lib/shipped/parts/stowage.ts"], MINIFIED)).outputFiles[0]
        .text,
    ),
    start: await expressionOf("lib/shipped/bundle/start.ts", "start"),
    host: await expressionOf("lib/shipped/bundle/host.ts", "hostOf"),
    localOnly: await expressionOf("lib/shipped/bundle/local.ts", "localOnly"),
    notice: `Inlay, MIT. ${/^Copyright.*/m.exec(licence)[0]}`,
    relay: relay.outputFiles[0].text.replace(/export\{.*\s*$/, ""),
    types: declarations(),
    quick: await quickSet(),
    shared: await sharedSet(),
    whole: await wholeParts(),
  };
  writeFileSync(join(out, "parts.json"), JSON.stringify(parts));
}

/** One export of a module, with all that it needs. */
async function expressionOf(file, name) {
  const stdin = {
    contents: `export { ${name} } from "./${file}";`,
    resolveDir: ROOT,
  };
  const { outputFiles: [{ text }] } = await bundle(undefined, {
    ...MINIFIED,
    stdin,
  });
  return `(${toFunction(text)})().${name}`;
}

async function wholeParts() {
  const hooks = await bundle(["lib/shipped/hooks/mod.ts"], MINIFIED);
  const { set, idOf } = toSet([
    await bundle(["lib/shipped/whole/launch.ts"], {
      ...MINIFIED,
      splitting: true,
    }),
  ]);
  return {
    launcher: { ...set, exports: { whole: { launch: idOf("launch.js") } } },
    hooks: hooks.outputFiles[0].text,
    preload: await expressionOf("lib/shipped/whole/preload.ts", "preload"),
    own: await expressionOf("lib/shipped/hooks/own.ts", "locator"),
    notices: noticesOf(hooks.metafile.inputs),
  };
}

async function quickSet() {
  const { plugin, template } = LIBRARIES;
  const lazy = {};
  const eager = await bundle(
    { ...LIGHT_EXPORTS, plugin, template },
    {
      ...MINIFIED,
      minify: false,
      minifySyntax: true,
      lineLimit: 0,
      plugins: [lazyImports(lazy)],
    },
  );
  const { set, idOf } = toSet([
    eager,
    await bundle(lazy, { ...MINIFIED, splitting: true }),
  ], "q");
  for (const { path, text } of eager.outputFiles) {
    const [id, rareId] = [idOf(path), `${idOf(path)}r`];
    const [usual, rare] = await withRareApart(text, rareId, idOf);
    Object.assign(set.parts[id], { code: usual, spares: [rareId] });
    set.parts[rareId] = { code: rare, imports: [], lazy: [], notices: [] };
  }
  // Node 20 needs this one at every start, so it must not lie among the compressed.
  set.parts[idOf("reader.js")].spares.push(idOf("lazy_portable.js"));
  return set;
}

async function sharedSet() {
  const { mod: _, ...others } = LIBRARIES;
  const build = await bundle(
    { ...LIGHT_EXPORTS, ...HEAVY_EXPORTS, ...others },
    { ...MINIFIED, splitting: true },
  );
  const { set, idOf } = toSet([build]);

  const [yaml] = Object.entries(build.metafile.outputs)
    .find(([, { entryPoint }]) => entryPoint === YAML_CODEC);
  const reading = await bundle([YAML_CODEC], {
    ...MINIFIED,
    plugins: [yamlWithoutWriting],
  });
  set.parts[idOf(yaml) + ":reading"] = {
    ...set.parts[idOf(yaml)],
    code: toFunction(reading.outputFiles[0].text),
    imports: [],
  };
  return set;
}

/** The output of builds as a `PartSet` of `lib/link/parts.ts`. A script may hold parts of two sets, so their ids start differently. */
function toSet(builds, start = "p") {
  const outputs = Object.assign(
    {},
    ...builds.map(({ metafile }) => metafile.outputs),
  );
  // Short names, since a packed script holds each many times.
  const files = Object.keys(outputs).map((path) => basename(path));
  const idOf = (path) =>
    isBuiltin(path) ? path : start + files.indexOf(basename(path));
  const set = { exports: {}, parts: {} };

  for (const { path, text } of builds.flatMap((build) => build.outputFiles)) {
    const { imports, inputs, exports, entryPoint: source } =
      outputs[`parts/${basename(path)}`];
    const idsOf = (kind) =>
      imports.filter((each) => each.kind === kind && !isBuiltin(each.path))
        .map((each) => idOf(each.path));
    set.parts[idOf(path)] = {
      code: toFunction(text, idOf),
      imports: idsOf("import-statement"),
      lazy: idsOf("dynamic-import"),
      notices: noticesOf(inputs),
    };
    if (PATCHES.test(source ?? "")) {
      set.parts[idOf(path) + ":reading"] = {
        code: "()=>({})",
        imports: [],
        lazy: [],
        notices: [],
      };
    }
    const entryPoint = entryPointOf(basename(path, ".js"));
    for (const name of entryPoint ? exports : []) {
      (set.exports[entryPoint] ??= {})[name] = idOf(path);
    }
  }
  return { set, idOf };
}

function entryPointOf(name) {
  if (name in LIGHT_EXPORTS || name in HEAVY_EXPORTS) return "inlay";
  return name in LIBRARIES ? `inlay/${name}` : undefined;
}
