// The first ten minutes: `release` on a machine with one runtime, and then the
// commands of the README and the docs, as they are written there.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as fs from "node:fs";
import { basename, delimiter, join } from "node:path";
import { test } from "node:test";
import { folder, put, textOf } from "../support/folder.js";
import { ROOT, run, RUNTIME, succeed } from "../support/process.js";

const RUNTIMES = RUNTIME === "bun" ? ["bun", "node"] : ["deno"];
const UTILITIES = ["sh", "bash", "env", "mkdir", "cp", "rm"];

async function pathOf(program) {
  if (program === "deno") {
    return (await succeed(["deno", "eval", "console.log(Deno.execPath())"]))
      .trim();
  }
  return (await succeed(["sh", "-c", `command -v ${program}`])).trim();
}

/** A home folder with a clone in it, and an environment that has only these programs. */
async function machineWith(programs) {
  const home = folder();
  const isSource = (path) =>
    ![".git", "node_modules", "dist"].includes(basename(path));
  fs.cpSync(ROOT, home("inlay"), { recursive: true, filter: isSource });
  fs.symlinkSync(join(ROOT, "node_modules"), home("inlay/node_modules"));
  fs.mkdirSync(home("bin"));
  for (const program of [...programs, ...UTILITIES]) {
    fs.symlinkSync(await pathOf(program), home(`bin/${program}`));
  }
  // `npm test` sets these two, and Bun then takes Node to be installed.
  const unset = { NODE: undefined, npm_node_execpath: undefined };
  const env = { ...unset, PATH: home("bin"), INLAY_CACHE: home("cache") };
  return { home, env };
}

/** The fenced blocks of a page. */
function blocksOf(page) {
  return Array.from(
    textOf(join(ROOT, page)).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm),
    ([, language, file, text]) => ({ language, file, text }),
  );
}

/** Runs a page's `sh` blocks and applies its `diff` blocks. A `text` block is what the last commands printed. */
async function follow(page, cwd, env, adapt = (commands) => commands) {
  let printed = "";
  for (const { language, file, text } of blocksOf(page)) {
    if (language === "sh") {
      const script = `${adapt(text)}\necho; echo "$PWD"`;
      printed = await succeed(["bash", "-ec", script], { cwd, env });
      cwd = printed.trim().split("\n").at(-1);
    } else if (language === "text") {
      assertStringIncludes(printed, text.trim());
    } else if (language === "diff") {
      const [old, now] = [/(?<=^-).*\n/gm, /(?<=^\+).*\n/gm].map((lines) =>
        text.match(lines).join("")
      );
      const code = textOf(join(cwd, file));
      assertStringIncludes(code, old);
      put(join(cwd, file), code.replace(old, () => now));
    }
  }
  return printed;
}

const machines = {};

/** Follows the README, keeps the command, and deletes the clone. */
function afterReadme(runtime) {
  return machines[runtime] ??= (async () => {
    const { home, env } = await machineWith(
      runtime === "node" ? ["node", "npm"] : [runtime],
    );
    const clone = { cwd: home("inlay"), env };
    const start = runtime === "deno"
      ? ["deno", "task", "start"]
      : [runtime === "bun" ? "bun" : "npm", "run", "start"];
    const started = await succeed(start, clone);
    const printed = await follow("README.md", home("inlay"), env);
    fs.copyFileSync(home("inlay/dist/inlay.mjs"), home("bin/inlay"));
    fs.rmSync(home("inlay"), { recursive: true });
    return { home, env, started, printed };
  })();
}

const SCRIPT = `import { load } from "inlay";
console.log((await load(import.meta)).text("a").trim());
/*! __DATA__
@@ a
found
*/
`;

for (const runtime of RUNTIMES) {
  test(`with only ${runtime}, start runs, and the README works as pasted`, async () => {
    const { started, printed } = await afterReadme(runtime);
    assertStringIncludes(started, "Port: 8080");
    assertStringIncludes(printed, "Ship it.");
  });

  test(`with only ${runtime}, the command packs and builds with nothing installed`, async () => {
    const { env } = await afterReadme(runtime);
    const options = { cwd: folder({ "tool.ts": SCRIPT })(), env };
    const runner = runtime === "deno" ? ["deno", "run", "-ERW"] : [runtime];
    for (const way of [["pack"], ["build"], ["build", "--whole"]]) {
      await succeed(["inlay", ...way, "tool.ts", "-o", "out.mjs"], options);
      assertEquals(await succeed([...runner, "out.mjs"], options), "found\n");
    }
  });
}

test(`with only ${RUNTIME}, the tutorial works as written`, async () => {
  const { home, env } = await afterReadme(RUNTIME);
  // As its first lines say.
  const forBun = (commands) =>
    commands.replaceAll("deno task", "bun run").replaceAll(
      "deno check",
      "bun check",
    );
  const printed = await follow(
    "docs/tutorial.md",
    home(),
    env,
    RUNTIME === "bun" ? forBun : undefined,
  );
  assertStringIncludes(printed, "Good morning, port 3000");
});

test("the command runs on every runtime, whichever made it", async () => {
  const { home } = await afterReadme(RUNTIME);
  const at = folder({ "tool.ts": SCRIPT });
  fs.copyFileSync(home("bin/inlay"), at("inlay.mjs"));
  const options = { cwd: at(), env: { INLAY_CACHE: home("cache") } };
  for (const runner of [["deno", "run", "-A"], ["bun"], ["node"]]) {
    const build = ["inlay.mjs", "build", "tool.ts", "-o", `${runner[0]}.mjs`];
    await succeed([...runner, ...build], options);
    assertEquals(await succeed(["node", build.at(-1)], options), "found\n");
  }
});

test("the comparison's commands work as written", async () => {
  const { home } = await afterReadme(RUNTIME);
  const path = await succeed(["sh", "-c", 'echo "$PATH"']);
  const printed = await follow("docs/comparison.md", folder()(), {
    PATH: path.trim() + delimiter + home("bin"),
    INLAY_CACHE: home("cache"),
  });
  assertStringIncludes(printed, "\nHello\n");
});

test(
  "with only a Node that runs no TypeScript, new says so",
  { skip: RUNTIME !== "bun" && "Node has its turn with Bun" },
  async () => {
    const { env } = await afterReadme("node");
    const options = { cwd: folder()(), env };
    const { stderr } = await run(["inlay", "new", "tool.ts"], options);
    const features = ["node", "-p", "!!process.features.typescript"];
    if (await succeed(features, options) === "true\n") {
      assert((await succeed(["./tool.ts"], options)).includes("8080"));
    } else assertStringIncludes(stderr, "run: inlay new tool.mjs");
  },
);
