// The package's JavaScript.

import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bundle } from "./bundle.js";
import { LIBRARIES } from "./entries.js";
import { licencesOf } from "./notices.js";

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

/** Each module costs a start about 1 ms, so the reader's bundles share none. */
export async function buildCode(outdir) {
  const { mod, ...others } = LIBRARIES;
  const lazy = {};
  await bundle({ mod }, {
    outdir,
    plugins: [lazyImports(lazy)],
    minifySyntax: true,
    // Bun skips transpiling a file that starts so, and reads it as Latin-1.
    banner: { js: "// @bun" },
  });
  if (!isAscii(readFileSync(join(outdir, "mod.js")))) {
    throw new Error("mod.js is not ASCII");
  }
  const builds = [
    await bundle(lazy, { outdir }),
    await bundle({ ...others, cli: "lib/cli/main.ts" }, {
      outdir,
      splitting: true,
    }),
  ];
  const inputs = Object.assign(
    {},
    ...builds.map(({ metafile }) => metafile.inputs),
  );
  writeFileSync(join(outdir, "LICENSES.txt"), licencesOf(inputs));
}
