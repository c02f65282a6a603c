// Builds the npm package into pkg/, or into the folder given. It is JavaScript
// because npm runs it with Node, as `prepare`.
//
// pkg/ also holds committed one-line `.ts` files. Bun does not build what it
// installs from git, but takes `mod.ts` where `mod.js` is missing.

import { isAscii } from "node:buffer";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

// An import would need a line in deno.json, and `deno task` downloads those.
const { build } = createRequire(import.meta.url)("esbuild");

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

/** Takes InlayError from mod.js, so that `instanceof` holds across bundles. */
const oneErrorClass = {
  name: "one-error-class",
  setup(builder) {
    builder.onResolve(
      { filter: /inlay_error\.ts$/ },
      () => ({ path: "./mod.js", external: true }),
    );
  },
};

/** Leaves each `import()` out of a bundle, and notes it as one more to build. */
function lazyImports(entryPoints) {
  return {
    name: "lazy-imports",
    setup(builder) {
      builder.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
        if (kind !== "dynamic-import") return;
        const name = `lazy_${basename(path, ".ts")}`;
        entryPoints[name] = path[0] === "." ? join(resolveDir, path) : path;
        return { path: `./${name}.js`, external: true };
      });
    },
  };
}

function bundle(entryPoints, plugins, options) {
  return build({
    absWorkingDir: root,
    entryPoints,
    outdir: out,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    legalComments: "eof",
    plugins: [std, ...plugins],
    ...options,
  });
}

/** Each module costs a start about 1 ms, so the reader's bundles share none. */
async function buildCode() {
  const { mod, ...others } = LIBRARIES;
  const lazy = {};
  await bundle({ mod }, [lazyImports(lazy)], {
    minifySyntax: true,
    // Bun skips transpiling a file that starts so, and reads it as Latin-1.
    banner: { js: "// @bun" },
  });
  if (!isAscii(fs.readFileSync(join(out, "mod.js")))) {
    throw new Error("mod.js is not ASCII");
  }
  await bundle(lazy, [oneErrorClass]);
  await bundle({ ...others, cli: "lib/cli/main.ts" }, [oneErrorClass], {
    splitting: true,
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

fs.mkdirSync(out, { recursive: true });
for (const name of fs.readdirSync(out)) {
  if (/\.js$|\.d\.ts$|^types$/.test(name)) {
    fs.rmSync(join(out, name), { recursive: true });
  }
}
await buildCode();
buildTypes();
