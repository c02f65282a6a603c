// How long a build takes: beside esbuild, and as its source grows.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { linkPackages } from "../built.ts";
import { PACKAGES, TOOL } from "./building.ts";
import { type Job, report, times } from "./measure.ts";
import { CLI, MODULES } from "./scripts.ts";

const COMMANDS = {
  Deno: ["deno", "run", "-A", "--no-config", CLI],
  Bun: ["bun", CLI],
  Node: ["node", CLI],
};

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

/** Projects of some size, each with the files that lie beside its `main.ts`. */
const SHAPES: Record<string, (size: number) => Record<string, string>> = {
  "a table": (size) => ({
    "main.ts": `const rows: string[] = [${
      lines(size * 10, (i) => `"row ${i}",`)
    }];`,
  }),
  "functions": (size) => ({
    "main.ts": 'import "./all.ts";',
    "all.ts":
      'import { join } from "node:path";\nlet here = import.meta.dirname;\n' +
      lines(
        size,
        (i) =>
          `export type T${i} = string;\nexport function f${i}(name: T${i}) { return join(here, "${i}", name); }`,
      ),
  }),
  "modules": (size) => ({
    "main.ts": lines(
      size / 4,
      (i) => `import { a as a${i} } from "./${i}.ts"; a${i}();`,
    ),
    ...Object.fromEntries(
      Array.from(
        { length: size / 4 },
        (_, i) => [`${i}.ts`, `export const a = (): number => ${i};`],
      ),
    ),
  }),
};

function build(command: string[], script: string, ...flags: string[]): Job {
  return {
    command: [...command, "build", script, "-o", "speed.mjs", ...flags],
    prepare: () => rmSync("speed.mjs", { force: true }),
  };
}

export function speed(): void {
  mkdirSync("speed/node_modules", { recursive: true });
  linkPackages("speed", PACKAGES);
  writeFileSync("speed/five.ts", TOOL);
  writeFileSync(
    "speed/typescript.ts",
    `import ts from "${MODULES}/typescript/lib/typescript.js";\nconsole.log(ts.version);`,
  );
  const flags =
    "--bundle --minify --format=esm --platform=node --external:inlay --outfile=peer.mjs"
      .split(" ");
  for (
    const [name, atMost, rounds] of [["five", 20, 7], [
      "typescript",
      15,
      3,
    ]] as const
  ) {
    const script = `speed/${name}.ts`;
    const [peer, ...ours] = times([
      { command: ["esbuild", script, ...flags] },
      ...Object.values(COMMANDS).map((command) => build(command, script)),
    ], rounds);
    for (const [i, runtime] of Object.keys(COMMANDS).entries()) {
      report(`${runtime}, ${name} / esbuild`, [ours[i], peer], "ms", {
        atMost,
      });
    }
  }
}

export function scaling(): void {
  for (const [shape, filesOf] of Object.entries(SHAPES)) {
    const scripts = [20_000, 2000].map((size) => {
      const folder = `${shape}-${size}`;
      mkdirSync(folder);
      const files = {
        ...filesOf(size),
        "package.json": '{ "type": "module" }',
      };
      for (const [name, text] of Object.entries(files)) {
        writeFileSync(`${folder}/${name}`, text);
      }
      return `${folder}/main.ts`;
    });
    for (const flags of [[], ["--whole"]]) {
      const jobs = scripts.map((script) =>
        build(COMMANDS.Bun, script, ...flags)
      );
      report(
        `${[shape, ...flags].join(" ")}, ten times / once`,
        times(jobs, 1),
        "ms",
        { atMost: 10 },
      );
    }
  }
}
