// The package's JavaScript.

import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, lazyImports } from "./bundle.js";
import { LIBRARIES } from "./entries.js";
import { licencesOf } from "./notices.js";

/** TypeScript is most of the package, and loads sooner minified. */
const compilerApart = {
  name: "compiler-apart",
  setup: (builder) =>
    builder.onResolve(
      { filter: /^typescript$/ },
      () => ({ path: "./typescript.js", external: true }),
    ),
};

/** Keeps the library readable in a repository, where `inlay init` puts it. */
const LINE_LIMIT = 400;

/** Each module costs a start about 1 ms, so the reader's bundles share none. */
export async function buildCode(outdir) {
  const { mod, ...others } = LIBRARIES;
  const library = { outdir, lineLimit: LINE_LIMIT };
  const lazy = {};
  await bundle({ mod }, {
    ...library,
    plugins: [lazyImports(lazy)],
    minifySyntax: true,
    // Bun skips transpiling a file that starts so, and reads it as Latin-1.
    banner: { js: "// @bun" },
  });
  if (!isAscii(readFileSync(join(outdir, "mod.js")))) {
    throw new Error("mod.js is not ASCII");
  }
  const builds = [
    // A plugin's parser is there once, for all entry points.
    await bundle(others, {
      ...library,
      splitting: true,
      plugins: [lazyImports(lazy, /_(codec|patch)\.ts$/)],
    }),
    await bundle(lazy, library),
    await bundle({ cli: "lib/cli/main.ts" }, {
      chunkNames: "cli-[name]-[hash]",
      outdir,
      splitting: true,
      external: ["esbuild"],
      plugins: [compilerApart],
    }),
    await bundle({ typescript: "typescript" }, {
      outdir,
      minify: true,
      // As in a browser, it then asks for no module of Node's.
      define: { "process.browser": "true" },
      external: ["source-map-support"],
    }),
  ];
  const inputs = Object.assign(
    {},
    ...builds.map(({ metafile }) => metafile.inputs),
  );
  writeFileSync(join(outdir, "LICENSES.txt"), licencesOf(inputs));
}
