// A frame of a plain build leads to the line of its source.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { INLAY, project, RUN } from "../support/built.js";
import { folder, textOf } from "../support/folder.js";
import { run, succeed } from "../support/process.js";
import { built, packageOf } from "./support.js";

const FILES = {
  "tool.ts": 'import { start } from "./lib/a b.ts";\n\nstart();',
  "lib/a b.ts": `import { Thing } from "./moved.ts";
import through from "through";
interface Unused {
  a: 1;
}
export function start(): void {
  const text = \`one
two\`;
  console.log(text); if (text) {
    through(() => new Thing(1).act());
  }
}`,
  "lib/moved.ts": `import { fail } from "./old.cjs";
export class Thing {
  constructor(private n: number) {}


  act() {
    return fail(this.n + Kind.One);
  }
}
const enum Kind { One = 1 }`,
  "lib/old.cjs":
    '\r\n\r\nexports.fail = function fail() {\r\n  console.log();\r\n  throw new Error("MARK");\r\n};',
  ...packageOf("through", {
    "index.js": "module.exports = (work) => [work()];",
  }),
};

test("each frame is a line of the unpacked bundle, which names the source's file and line", async () => {
  const { path } = await built(project(FILES));
  const code = folder();
  await succeed([...INLAY, "unpack", path, "-o", code()]);
  const lines = textOf(code("built/bundle.js")).split("\n");
  const originOf = (line) =>
    lines.slice(0, line).join().match(/\/\*[^*]+\*\//g)?.at(-1).slice(
      2,
      -2,
    );

  for (const runner of [RUN, ["node"]]) {
    const { stdout, stderr } = await run([...runner, path]);
    assertEquals(stdout, "one\ntwo\n\n");
    const frames = Array.from(
      stderr.matchAll(/^ +at .*node:inlay\/built\/bundle\.js\D*:(\d+):/gm),
      ([, line]) => Number(line),
    );
    assertStringIncludes(
      lines[frames[0] - 1],
      'throw new Error("MARK")',
      stderr,
    );

    assertEquals(
      [
        ...new Set(
          frames.map(originOf).filter((each) => each !== "through 1.2.3"),
        ),
      ],
      ["lib/old.cjs:5", "lib/moved.ts:7", "lib/a b.ts:10"].filter((each) =>
        // JavaScriptCore drops the frame of a call in tail position.
        runner[0] !== "bun" || !each.includes("moved")
      ),
    );
    assertStringIncludes(stderr, "tool.mjs:3");
  }
});
