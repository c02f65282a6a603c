// Builds the npm package into pkg/, or into the folder given. It is JavaScript
// because npm runs it with Node, as `prepare`.
//
// pkg/ also holds committed one-line `.ts` files. Bun does not build what it
// installs from git, but takes `mod.ts` where `mod.js` is missing.

import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const out = resolve(root, process.argv[2] ?? "pkg");

const LIBRARIES = {
  mod: "mod.ts",
  writer: "lib/writer/mod.ts",
  template: "lib/template/mod.ts",
  serve: "lib/serve/mod.ts",
  record: "lib/record/mod.ts",
};

/** @std's base64 calls ArrayBuffer's transfer(), which Node 20 lacks. */
const NODE_20_PATCHES = {
  "encoding/base64.js": [".transfer(", ".slice(0, "],
  "encoding/_common_detach.js": [
    "buffer = new Uint8Array(buffer.buffer.transfer(maxSize));",
    "const old = buffer; buffer = new Uint8Array(maxSize); buffer.set(old);",
  ],
};

/** Loads @std with its copyright lines marked, so that bundlers keep them. */
const std = {
  name: "std",
  setup(builder) {
    builder.onLoad({ filter: /deno-std[\\/].*\.js$/ }, ({ path }) => {
      let contents = fs.readFileSync(path, "utf8")
        .replace(/^\/\/ (?=Copyright)/gm, "//! ");
      const name = path.replaceAll("\\", "/").split("deno-std/").at(-1);
      const [from, to] = NODE_20_PATCHES[name] ?? [];
      if (from) {
        if (!contents.includes(from)) throw new Error(`${name} lacks ${from}`);
        contents = contents.replace(from, to);
      }
      return { contents };
    });
  },
};

/**
 * Keeps what `mod.ts` imports in one chunk, since each module costs a start
 * most of a millisecond. esbuild groups files by the entry points that reach
 * them, so every file outside that core is made to reach all of it.
 */
function oneCore(core) {
  return {
    name: "one-core",
    setup(builder) {
      builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (core.has(path)) return;
        const all = [...core].map((file) => `import ${JSON.stringify(file)};`);
        const contents = all.join("") + fs.readFileSync(path, "utf8");
        return { contents, loader: "ts" };
      });
    },
  };
}

async function buildCode() {
  const options = {
    absWorkingDir: root,
    outdir: out,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
  };
  const { metafile: { inputs } } = await build({
    ...options,
    entryPoints: [LIBRARIES.mod],
    metafile: true,
    write: false,
  });
  const core = new Set([LIBRARIES.mod]);
  for (const file of core) {
    for (const { path, kind } of inputs[file].imports) {
      if (kind === "import-statement" && path in inputs) core.add(path);
    }
  }
  await build({
    ...options,
    entryPoints: { ...LIBRARIES, cli: "lib/cli/main.ts" },
    chunkNames: "chunks/[name]-[hash]",
    legalComments: "eof",
    plugins: [std, oneCore(new Set([...core].map((file) => join(root, file))))],
  });
}

function buildTypes() {
  const all = fs.mkdtempSync(join(out, "types-"));
  try {
    execFileSync("node", [
      join(root, "node_modules/typescript/bin/tsc"),
      ...Object.values(LIBRARIES),
      ...["--ignoreConfig", "--noCheck", "--strict", "--target", "esnext"],
      ...["--declaration", "--emitDeclarationOnly", "--outDir", all],
    ], { cwd: root, stdio: "inherit" });

    const sources = new Set(Object.values(LIBRARIES));
    for (const source of sources) {
      const stem = source.replace(/\.ts$/, "");
      const text = fs.readFileSync(join(all, stem + ".d.ts"), "utf8")
        .replace(/(?<=from ")(\..*)\.ts(?=")/g, (specifier, target) => {
          sources.add(relative(root, join(root, dirname(source), specifier)));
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
    writeTyped(join(out, name), types, code);
  }
}

/** Outside npm, Deno finds declarations only through a module that names them. */
function writeTyped(stem, types, code) {
  const name = relative(dirname(stem), stem);
  fs.mkdirSync(dirname(stem), { recursive: true });
  fs.writeFileSync(stem + ".d.ts", types);
  fs.writeFileSync(stem + ".js", `// @ts-self-types="./${name}.d.ts"\n${code}`);
}

for (const folder of ["chunks", "types"]) {
  fs.rmSync(join(out, folder), { recursive: true, force: true });
}
await buildCode();
buildTypes();
