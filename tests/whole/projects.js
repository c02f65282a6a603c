// Projects that depend on being files. Each has what it prints, and may name the runtimes that it is for.

import { packageOf } from "../build/support.js";
import { withSection } from "../support/scripts.js";

const ESM = { type: "module" };
const READ = 'import { readdirSync, readFileSync } from "node:fs";';

/** A module that exports add(a, b). */
const WASM = Uint8Array.from(
  "0061736d0100000001070160027f7f017f030201000707010361646400000a09010700200020016a0b"
    .match(/../g),
  (hex) => parseInt(hex, 16),
);

export const PROJECTS = {
  "files, folders and a program beside its modules": ["a,b é ran theirs", {
    "tool.ts":
      `${READ} import { execFileSync } from "node:child_process"; import theirs from "old";
const here = (name: string) => new URL(name, import.meta.url);
console.log(readdirSync(here("data")).sort().join(), readFileSync(here("data/a"), "utf8").trim(), execFileSync(import.meta.dirname + "/run").toString().trim(), theirs);`,
    "data/a": "é",
    "data/b": Uint8Array.of(0, 255),
    "run": "#!/bin/sh\necho ran\n",
    ...packageOf("old", {
      "index.js":
        'module.exports = require("fs").readFileSync(__dirname + "/x.txt", "utf8") + require("./y.json");',
      "x.txt": "their",
      "y.json": '"s"',
    }),
  }],
  "computed imports, require.resolve and import.meta.resolve": [
    "plugin 1 2 true true absent",
    {
      "package.json":
        '{ "type": "module", "dependencies": { "old": "*", "modern": "*" }, "imports": { "#own": "./plugins/a.ts" } }',
      "tool.ts": `import { createRequire } from "node:module"; import "#own";
const require = createRequire(import.meta.url), [a, old, modern, none] = "a old modern none".split(" ");
console.log((await import(\`./plugins/\${a}.ts\`)).default, \`\${require(old).one} \${(await import(modern)).two}\`,
  \`\${require.resolve(old).endsWith("index.js")} \${import.meta.resolve(modern).endsWith("/x.js")}\`, await import(none).catch(() => "absent"));`,
      "plugins/a.ts": 'export default "plugin" as string;',
      ...packageOf("old", { "index.js": "exports.one = 1;" }),
      ...packageOf("modern", {
        "x.js": 'import { one } from "old"; export const two = one + 1;',
      }, { ...ESM, exports: "./x.js", dependencies: { old: "*" } }),
    },
  ],
  "workers, a fork and a sibling script": [
    "thread:1 common:true fork:1 sibling:1",
    {
      "tool.ts":
        `import { execFileSync, fork } from "node:child_process"; import { once } from "node:events"; import { Worker } from "node:worker_threads"; import { start } from "old";
const worker = new Worker(new URL("./worker.ts", import.meta.url)); worker.postMessage("thread");
const [fromThread] = await once(worker, "message"); await worker.terminate();
const [common] = await once(start(), "message");
const [fromFork] = await once(fork(import.meta.dirname + "/child.ts"), "message");
const sibling = execFileSync(process.execPath, [..."Deno" in globalThis ? ["run", "-A"] : [], import.meta.dirname + "/sibling.js"]);
console.log(fromThread, common, fromFork, sibling.toString().trim());`,
      "worker.ts":
        'import { parentPort } from "node:worker_threads"; import { one } from "old"; parentPort!.on("message", (word: string) => parentPort!.postMessage(`${word}:${one}`));',
      "child.ts":
        'import { one } from "old"; process.send!(`fork:${one as number}`, () => process.exit());',
      "sibling.js": 'import { one } from "old"; console.log(`sibling:${one}`);',
      "package.json": '{ "type": "module", "dependencies": { "old": "*" } }',
      ...packageOf("old", {
        "index.js":
          'exports.one = 1; exports.start = () => new (require("worker_threads").Worker)(__dirname + "/w.js");',
        "w.js":
          'require("worker_threads").parentPort.postMessage("common:" + (require.main === module));',
      }),
    },
  ],
  "a web worker": ["got 1 true", {
    "tool.ts":
      `const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
worker.onmessage = ({ data }) => (console.log(data), worker.terminate()); worker.postMessage("got");`,
    "worker.ts":
      'import { one } from "old"; self.onmessage = ({ data }: MessageEvent) => postMessage(`${data} ${one} ${import.meta.url.endsWith("worker.ts")}`);',
    ...packageOf("old", { "index.js": "exports.one = 1;" }),
  }, ["deno", "bun"]],
  "a CommonJS main script": ["true true false sloppy", {
    "package.json": "{}",
    "tool.cjs":
      'leaked = "sloppy"; console.log(`${require.main === module} ${process.argv[1] === __filename} ${require("./b")}`, leaked);',
    "b.js": "module.exports = require.main === module;",
  }],
  "the tests of being the main script": ["true true false", {
    "tool.ts":
      'import { fileURLToPath } from "node:url"; import b from "./b.ts"; console.log(`${import.meta.main} ${process.argv[1] === fileURLToPath(import.meta.url)} ${b}`);',
    "b.ts": "export default import.meta.main;",
  }],
  "a require of an ES module that imports CommonJS": ["1", {
    "tool.cjs": 'console.log(String(require("modern").one));',
    ...packageOf("modern", {
      "x.mjs": 'import old from "./old.js"; export const { one } = old;',
      "old.js": "exports.one = 1;",
    }, { exports: "./x.mjs" }),
  }],
  "each runtime's own conditions": ["true", {
    "tool.js":
      'import which from "many"; console.log(String(which === (globalThis.Deno ? "deno" : globalThis.Bun ? "bun" : "node")));',
    ...packageOf(
      "many",
      Object.fromEntries(
        ["deno", "bun", "node"].map((
          name,
        ) => [`${name}.js`, `export default "${name}";`]),
      ),
      {
        ...ESM,
        exports: { deno: "./deno.js", bun: "./bun.js", default: "./node.js" },
      },
    ),
  }],
  "two versions of one package, and a peer": ["1 2 true", {
    "tool.js":
      'import one from "shared"; import { two, peer } from "user"; import own from "peer"; console.log(`${one} ${two} ${peer === own}`);',
    ...packageOf("shared", { "index.js": "module.exports = 1;" }),
    ...packageOf("peer", { "index.js": "module.exports = {};" }),
    ...packageOf("user", {
      "index.js":
        'exports.two = require("shared"); exports.peer = require("peer");',
    }, {
      dependencies: { shared: "2" },
      peerDependencies: { peer: "*" },
      optionalDependencies: { absent: "*" },
    }),
    ...packageOf("user/node_modules/shared", {
      "index.js": "module.exports = 2;",
    }),
  }],
  "aliases, JSX, decorators and paths with no extension, by tsconfig.json": [
    "a 3 B lazy 1 true",
    {
      "tsconfig.json": '{ "extends": "./base.json" } // a comment',
      "base.json":
        '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "tiny", "experimentalDecorators": true, "paths": { "@/*": ["./src/*"] } } }',
      "tool.tsx":
        `import { count } from "@/count"; import { Kind } from "./src/kind.js"; import { n } from "./data.json";
const name = "lazy"; console.log(<a />, \`\${count}\`, Kind[1], (await import("@/" + name)).default, \`\${n} \${__dirname === import.meta.dirname}\`);`,
      "src/count.ts":
        "export let count = 0; const mark = (...given: unknown[]) => void (count = given.length); class A { @mark method() {} }",
      "src/kind.ts": "export enum Kind { A, B }",
      "src/lazy.ts": 'export default "lazy";',
      "data.json": '{ "n": 1 }',
      ...packageOf("tiny", {
        "jsx.js": "export const jsx = (tag) => tag, jsxDEV = jsx;",
      }, {
        ...ESM,
        exports: {
          "./jsx-runtime": "./jsx.js",
          "./jsx-dev-runtime": "./jsx.js",
        },
      }),
    },
  ],
  "an import map, and text": ["mapped words", {
    "deno.json": '{ "imports": { "lib/": "./src/" } }',
    "tool.ts":
      'import a from "lib/a.ts"; import words from "./words.txt" with { type: "text" }; console.log(a, words);',
    "src/a.ts": 'export default "mapped";',
    "words.txt": "words",
  }],
  "WebAssembly and bytes": ["3 41", {
    "tool.ts":
      'import { add } from "./add.wasm"; import bytes from "./add.bin" with { type: "bytes" }; console.log(`${add(1, 2)} ${bytes.length}`);',
    "deno.json": '{ "unstable": ["raw-imports"] }',
    "add.wasm": WASM,
    "add.bin": WASM,
  }, ["deno"]],
  "a file, a page and a preload": ["bytes true early", {
    "bunfig.toml": 'preload = ["./early.ts"]',
    "early.ts": 'globalThis.early = "early";',
    "tool.ts":
      `import path from "./a.bin" with { type: "file" }; import page from "./index.html";
const server = Bun.serve({ hostname: "127.0.0.1", port: 0, development: false, routes: { "/": page } });
const html = await (await fetch(server.url)).text();
const code = await (await fetch(new URL(/src="(.*?)"/.exec(html)[1], server.url))).text();
console.log(await Bun.file(path).text(), String(code.includes("from a package")), early); server.stop(true);`,
    "a.bin": "bytes",
    "index.html": '<script type="module" src="./page.ts"></script>',
    "page.ts": 'import word from "front"; console.log(word);',
    ...packageOf(
      "front",
      { "index.js": 'export default "from a package";' },
      ESM,
    ),
  }, ["bun"]],
  "a CommonJS script that requires an ES module with imports": ["1", {
    "tool.cjs": 'console.log(String(require("./a.js").one));',
    "a.js": 'export { one } from "./b.js";',
    "b.js": "export const one = 1;",
  }, ["deno", "bun"]],
  "computed names of an import map, a mapped path, and types that are not there":
    ["en 2 b true", {
      "deno.json":
        '{ "importMap": "./map.json", "publish": { "exclude": ["types.ts"] } }',
      "map.json":
        '{ "imports": { "en": "./en.ts", "p/": "./p/", "./a.ts": "./b.ts" } }',
      "tool.ts":
        `import { Word } from "./types.ts"; import a from "./a.ts"; const [en, x]: Word[] = ["en", "x"];
console.log((await import(en)).default, (await import("p/" + x + ".ts")).default, a, String(import.meta.resolve("p/").endsWith("/p/")));`,
      "types.ts": "export type Word = string;",
      "en.ts": 'export default "en";',
      "p/x.ts": 'export default "2";',
      "a.ts": 'export default "a";',
      "b.ts": 'export default "b";',
    }, ["deno"]],
  "a TypeScript script that starts itself": ["child", {
    "tool.ts":
      `import { spawnSync } from "node:child_process"; enum Role { child }
if (process.argv[2]) console.log(Role[0]);
else spawnSync(process.execPath, [..."Deno" in globalThis ? ["run", "-A"] : [], process.argv[1], "again"], { stdio: "inherit" });`,
  }],
  "decorators in a worker": ["string", {
    "tsconfig.json":
      '{ "compilerOptions": { "experimentalDecorators": true } }',
    "tool.ts":
      `import { once } from "node:events"; import { Worker } from "node:worker_threads";
console.log(...await once(new Worker(new URL("./worker.ts", import.meta.url)), "message"));`,
    "worker.ts":
      'import { parentPort } from "node:worker_threads"; const mark = (_: any, key: any) => void parentPort!.postMessage(typeof key); class A { @mark m() {} }',
  }],
  "a section in each module, an override, and no Inlay installed": [
    "fresh neighbour fresh",
    {
      "tool.ts": withSection(
        "@@ a\nstale\n",
        `import { load } from "inlay"; import { text } from "./lib/b.ts"; import { once } from "node:events"; import { isMainThread, parentPort, Worker } from "node:worker_threads";
const own = (await load(import.meta, { preferFilesystem: "./assets" })).text("a");
if (isMainThread) console.log(own, text.trim(), ...await once(new Worker(new URL(import.meta.url)), "message"));
else parentPort!.postMessage(own);`,
      ),
      "assets/a": "fresh",
      "lib/b.ts": withSection(
        "@@ a\nneighbour\n",
        'import { load } from "inlay";\nexport const text = (await load(import.meta)).text("a");',
      ),
    },
  ],
};
