// Each tool that may have a script before it runs, as its users call it.

import { join } from "node:path";
import { put, textOf } from "../support/folder.js";
import { ROOT, succeed } from "../support/process.js";

const tool = (name) => JSON.stringify(join(ROOT, "node_modules", name));

function viaNode(program) {
  return (at) => {
    put(
      at("build.mjs"),
      `import { createRequire } from "node:module";
      const require = createRequire(${tool("x")});\n${program}`,
    );
    return succeed(["node", "build.mjs"], { cwd: at() });
  };
}

const command = (line) => (at) => succeed(line.split(" "), { cwd: at() });

export const webpack = (more) =>
  viaNode(`require("webpack")({
    mode: "production",
    entry: "./tool.js",
    target: "node20",
    output: { filename: "tool.js", path: process.cwd() + "/out", module: true },
    experiments: { outputModule: true },
    ${more}
  }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? stats.toString();
  });`);

const vite = (more) =>
  viaNode(`const { build } = await import(require.resolve("vite"));
    await build({
      logLevel: "error",
      ssr: { noExternal: true },
      build: { ssr: "tool.js", outDir: "out", rollupOptions: { output: { inlineDynamicImports: true } } },
      ${more}
    });`);

/** Each turns tool.js into out/tool.js. */
export const CHAINS = {
  tsc: command(
    "tsc tool.js --allowJs --noCheck --target es2022 --module preserve --outDir out",
  ),
  terser: command(
    "terser tool.js --module --compress --mangle --output out/tool.js",
  ),
  Rollup: viaNode(
    `const { nodeResolve } = require("@rollup/plugin-node-resolve");
    const bundle = await require("rollup").rollup({ input: "tool.js", plugins: [nodeResolve()] });
    await bundle.write({ file: "out/tool.js", inlineDynamicImports: true });`,
  ),
  Vite: vite('esbuild: { legalComments: "inline" },'),
  webpack: webpack(`module: { parser: { javascript: { importMeta: false } } },
    optimization: { minimize: false },`),
  esbuild: command(
    "esbuild tool.js --bundle --minify --format=esm --outfile=out/tool.js",
  ),
  "bun build": command("bun build tool.js --target node --outfile out/tool.js"),
  "deno bundle": command("deno bundle tool.js --output out/tool.js"),
};

/** Builds of tool.js that Inlay cannot survive, and what it must say then. */
export const DESTRUCTIVE = {
  "tsc --removeComments": {
    build: command(
      "tsc tool.js --allowJs --noCheck --module preserve --removeComments --outDir out",
    ),
    says: "no removeComments",
  },
  "tsc --jsx react-jsx": {
    code: "const _never = () => <p/>;\n",
    build: async (at) => {
      put(at("tool.tsx"), textOf(at("tool.js")));
      await command(
        "tsc tool.tsx --noCheck --module preserve --jsx react-jsx --outDir out",
      )(at);
      // React is not installed.
      put(
        at("out/tool.js"),
        textOf(at("out/tool.js")).replace(/^import . jsx .*/, ""),
      );
    },
    says: "--jsx preserve",
  },
  "tsc, with an interface after the section": {
    after: "interface A {}\n",
    build: (at) => {
      put(at("tool.ts"), textOf(at("tool.js")));
      return command("tsc tool.ts --noCheck --module preserve --outDir out")(
        at,
      );
    },
    says: "put the section last",
  },
  "terser, inlining the statement after the section": {
    after: 'const name = "a";\nconsole.log(files.text(name));\n',
    build: CHAINS.terser,
    says: "put the section last",
  },
  "webpack, fixing import.meta.url": {
    build: webpack("module: { parser: { javascript: { importMeta: true } } },"),
    says: "importMeta: false",
  },
  "webpack's minimizer": {
    build: webpack(
      "module: { parser: { javascript: { importMeta: false } } },",
    ),
    says: "no minimize",
  },
  "Vite, dropping legal comments": {
    build: vite(""),
    says: "esbuild.legalComments",
  },
  Rolldown: {
    build: viaNode(`const { build } = await import(require.resolve("rolldown"));
      const resolve = { conditionNames: ["production"] };
      await build({ input: "tool.js", resolve, output: { file: "out/tool.js" } });`),
    says: "strips the indentation of every entry",
  },
};
