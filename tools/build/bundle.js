// esbuild, set up as every build of Inlay needs it.

import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./entries.js";
import { onPatch, patched } from "./patches.js";

// An import would need a line in deno.json, and `deno task` downloads those.
export const esbuild = createRequire(import.meta.url)("esbuild");

/**
 * Half of @std's media types have no extension, so `serve` never gives them,
 * and of the rest it needs only what picks a type and its charset.
 */
const slimMediaTypes = {
  name: "slim-media-types",
  setup(builder) {
    onPatch(builder, /media_types[\\/]vendor[\\/]db\.js$/, async (path) => {
      const { default: types } = await import(pathToFileURL(path).href);
      const rows = Object.entries(types)
        .filter(([, { extensions }]) => extensions?.length)
        .map(([type, { extensions, source = "", charset = "" }]) =>
          [type, extensions, source, charset].join(" ").trim()
        );
      const contents = `export default Object.fromEntries(
        ${JSON.stringify(rows.join(";"))}.split(";").map((row) => {
          const [type, extensions, source, charset] = row.split(" ");
          return [type, { extensions: extensions.split(","), source: source || undefined, charset }];
        }));`;
      return contents;
    });
  },
};

/** Leaves out Node's own modules, under the names that Deno knows too. */
const nodeModules = {
  name: "node-modules",
  setup(builder) {
    builder.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) => {
      if (!isBuiltin(path)) return;
      const id = path.replace(/^(node:)?/, "node:");
      return kind === "require-call"
        ? { path: id, namespace: "required" }
        : { path: id, external: true };
    });
    // An ES module has no `require`.
    builder.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents:
        `module.exports = globalThis.process.getBuiltinModule("${path}");`,
    }));
  },
};

/** `ArrayBuffer.prototype.transfer`, as far as @std/encoding needs it. Node 20 has none. */
const RESIZED = `
function resized(buffer, size) {
  const copy = new Uint8Array(size);
  copy.set(new Uint8Array(buffer, 0, Math.min(size, buffer.byteLength)));
  return copy.buffer;
}`;

/** Loads @std fit for Node 20, with its copyright lines marked so that bundlers keep them. */
const std = {
  name: "std",
  setup(builder) {
    const read = (path) =>
      readFileSync(path, "utf8").replace(/^\/\/ (?=Copyright)/gm, "//! ");
    // Touching `process` costs Deno 20 ms, and @std/path knows how to do without.
    onPatch(
      builder,
      /deno-std[\\/]internal[\\/]_os\.js$/,
      (path) =>
        patched(
          path,
          read(path),
          /global\.process\?\.platform/,
          "global.Deno ? undefined : $&",
        ),
    );
    onPatch(
      builder,
      /deno-std[\\/]encoding[\\/](_common_detach|base64|base64url|hex)\.js$/,
      (path) =>
        patched(
          path,
          read(path),
          /(\w+\.buffer)\s*\.transfer\(/g,
          "resized($1, ",
        ) + RESIZED,
    );
    onPatch(builder, /deno-std[\\/].*\.js$/, read);
  },
};

/** Leaves each `import()` that matches out of a bundle, and notes it as one more to build. */
export function lazyImports(entryPoints, filter = /./) {
  return {
    name: "lazy-imports",
    setup(builder) {
      builder.onResolve({ filter }, ({ kind, path, resolveDir }) => {
        if (kind !== "dynamic-import") return;
        const name = `lazy_${basename(path, ".ts")}`;
        entryPoints[name] = path[0] === "." ? join(resolveDir, path) : path;
        return { path: `./${name}.js`, external: true };
      });
    },
  };
}

export function bundle(entryPoints, { plugins = [], ...options }) {
  return esbuild.build({
    absWorkingDir: ROOT,
    entryPoints,
    bundle: true,
    format: "esm",
    // Not "node", whose builds of some packages need `require` or permissions.
    platform: "neutral",
    mainFields: ["module", "main"],
    define: { IS_BUILT: "true" },
    target: "node20",
    legalComments: "eof",
    metafile: true,
    plugins: [nodeModules, ...plugins, slimMediaTypes, std],
    ...options,
  });
}
