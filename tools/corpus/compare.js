// Whether packed JavaScript means what esbuild makes of its source.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { esbuild } from "../build/bundle.js";

const COMMON = {
  legalComments: "none",
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
};

/** For a file whose types were erased: the same code, as esbuild prints both. */
export async function sameCode(file, packed) {
  const print = async (text, loader) => {
    // Two passes drop the lone semicolons, and join what those kept apart.
    const options = {
      ...COMMON,
      loader,
      minifyWhitespace: true,
      minifySyntax: loader === "jsx",
      ignoreAnnotations: true,
    };
    return (await esbuild.transform(text, options)).code;
  };
  const tidy = async (text) => await print(await print(text, "jsx"), "jsx");
  const compiled = await print(
    readFileSync(file, "utf8"),
    file.endsWith("x") ? "tsx" : "ts",
  );
  const [theirs, ours] = [
    await tidy(compiled),
    await tidy(packed),
  ];
  return theirs.replaceAll("export{};", "") ===
    ours.replaceAll("export{};", "");
}

/** Prints the exports: their values and, of a class, its members and a new instance. */
const DESCRIBE = `
function describe(value, depth) {
  if (Object(value) !== value) return String(value);
  if (depth > 2) return typeof value;
  const own = Object.keys(value).map((key) => [key, describe(Object.getOwnPropertyDescriptor(value, key).value ?? attempt(() => depth ? 0 : value[key]), depth + 1)]);
  if (typeof value !== "function" || !/^class\\b/.test(value)) return [value.length, own];
  const made = attempt(() => new value(...Array.from({ length: value.length }, (_, i) => "argument " + i)));
  return [value.length, own, Object.getOwnPropertyNames(value.prototype), describe(made, 2)];
}
function attempt(work) { try { return work(); } catch (error) { return error.name; } }
console.log(JSON.stringify(describe(subject, 0)));
process.exit();`;

/** So that two runs can print the same. */
const FIXED = `Math.random = () => 0.5;
globalThis.Date = class extends Date { constructor(...given) { super(...given.length ? given : [0]); } static now() { return 0; } };`;

/** Runs a test file's cases, and prints what they hand to `expect`. */
const vitest = {
  name: "vitest",
  setup(builder) {
    builder.onResolve(
      { filter: /^(vitest|@seriousme\/.*)$/ },
      ({ path }) => ({ path, namespace: "vitest" }),
    );
    builder.onLoad({ filter: /./, namespace: "vitest" }, () => ({
      contents:
        `const any = new Proxy(function () {}, { get: (_, key) => key === "then" ? undefined : any, apply: () => any, construct: () => any });
        const expect = (value) => (console.log(typeof value === "function" || require("node:util").inspect(value).replace(/ +(at |lastModified).*/g, "")), any);
        const test = Object.assign((_, run) => void (async () => run())().catch(() => {}), { each: () => any, skip: any });
        module.exports = { expect, test, it: test, describe: test, expectTypeOf: any, beforeEach: any, afterEach: any, Validator: any  };`,
    }));
  },
};

/** For a file that was compiled, as no two compilers spell an enum alike: the same exports when run. */
export async function runsAlike(file, packed, folder) {
  // Modules in a cycle work only when it is entered where the package enters it.
  const index = ["mobx.ts", "index.ts", "index.tsx"].map((name) =>
    join(folder, name)
  ).find(existsSync);
  async function exportsWith(plugins) {
    const { outputFiles: [{ text }] } = await esbuild.build({
      ...COMMON,
      stdin: {
        contents: `import ${JSON.stringify(index)}; import * as subject from ${
          JSON.stringify(file)
        };${DESCRIBE}`,
        resolveDir: dirname(file),
      },
      bundle: true,
      write: false,
      banner: { js: FIXED },
      alias: { "@trpc/server/vendor": folder + "/vendor" },
      jsx: "automatic",
      platform: "node",
      target: "node20",
      define: { __DEV__: "false" },
      logLevel: "silent",
      plugins: [vitest, ...plugins],
    });
    writeFileSync(`${file}.cjs`, text);
    try {
      return execFileSync("node", [`${file}.cjs`], {
        encoding: "utf8",
        stdio: "pipe",
      });
    } finally {
      rmSync(`${file}.cjs`);
    }
  }
  const swapped = {
    name: "swapped",
    setup: (builder) =>
      builder.onLoad(
        { filter: /./ },
        ({ path }) =>
          path === file ? { contents: packed, loader: "jsx" } : undefined,
      ),
  };
  return await exportsWith([]) === await exportsWith([swapped]);
}
