// Real processes of the pinned runtimes.

import { assert, assertEquals } from "@std/assert";
import { spawn, spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const RUNTIMES = ["deno", "bun"];

/** The runtime under test. The suite runs once under each. */
export const RUNTIME = globalThis.Bun ? "bun" : "deno";

export const CONFIG = ["--config", join(ROOT, "deno.json")];
export const CLI = join(ROOT, "lib/cli/main.ts");

// `deno task` would take an inherited INIT_CWD for its own.
const { INIT_CWD: _, ...inherited } = process.env;
const ENV = {
  ...inherited,
  PATH: [
    // `deno task versions` puts other versions of the runtimes there.
    ...process.env.INLAY_TEST_PATH?.split(delimiter) ?? [],
    join(ROOT, "tools/pinned/node_modules/.bin"),
    join(ROOT, "node_modules/.bin"),
    process.env.PATH,
  ].join(delimiter),
  NO_COLOR: "1",
  DENO_NO_UPDATE_CHECK: "1",
  INLAY_RECORD: "",
  VISUAL: "",
  EDITOR: "",
};

/** Starts a command. One that hangs is killed, which fails its test. */
export function start([program, ...args], { cwd, env, input } = {}) {
  const child = spawn(program, args, { cwd, env: { ...ENV, ...env } });
  const timer = setTimeout(() => child.kill("SIGKILL"), 180_000);
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", async (code) =>
      resolve({
        code,
        bytes: new Uint8Array(await new Blob(out).arrayBuffer()),
        stdout: await new Blob(out).text(),
        stderr: await new Blob(err).text(),
      }));
  }).finally(() => clearTimeout(timer));
  return { child, done };
}

export function run(command, options) {
  return start(command, options).done;
}

/** The output of a command that must succeed. */
export async function succeed(command, options) {
  const { code, stdout, stderr } = await run(command, options);
  assertEquals(code, 0, `${command.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** The command that runs a script. On Deno it has only the permissions given. */
export function script(path, permissions = [], runtime = RUNTIME) {
  return runtime === "bun" ? ["bun", path] : [
    "deno",
    "run",
    "--quiet",
    "--no-prompt",
    ...CONFIG,
    ...permissions,
    path,
  ];
}

/** The command. tools/check.ts runs its tests once more, with the built one on Node. */
export const COMMAND = process.env.INLAY_TEST_ON_NODE
  ? [
    "node",
    join(process.env.INLAY_TEST_PROJECT, "node_modules/inlay/pkg/bin.mjs"),
  ]
  : script(CLI, ["-A"]);

export function inlay(args, options) {
  return run([...COMMAND, ...args], options);
}

/** Points the imports of a script outside the project at the project's source. */
export function linked(code) {
  return code.replace(
    /"inlay(?:\/(\w+))?"/g,
    (_, part) =>
      JSON.stringify(join(ROOT, part ? `lib/${part}/mod.ts` : "mod.ts")),
  );
}

/** Options that skip a test, visibly, unless a command succeeds. */
export function needs(program, ...args) {
  const isThere = spawnSync(program, args, { env: ENV }).status === 0;
  return { skip: !isThere && `needs ${[program, ...args].join(" ")}` };
}

/** Whether a runtime is at least that version. Only `deno task versions` brings older ones. */
export function isAtLeast(runtime, version = "0") {
  if (!process.env.INLAY_TEST_PATH) return true;
  const { stdout } = spawnSync(runtime, ["--version"], {
    env: ENV,
    encoding: "utf8",
  });
  return /\d[\d.]+/.exec(stdout)[0].localeCompare(version, "en", {
    numeric: true,
  }) >= 0;
}

/** A command whose writes fail, as on a full disk, past a few megabytes a file. */
export function withLittleRoom(command) {
  return [
    "sh",
    "-c",
    'trap "" XFSZ; ulimit -f 4000; exec "$@"',
    "sh",
    ...command,
  ];
}

export const TERMINAL = needs("script", "-qec", "true", "/dev/null");

/** What a command shows on a terminal. */
export async function onTerminal(command) {
  const line = command.map((word) => `'${word}'`).join(" ");
  return (await run(["script", "-qec", line, "/dev/null"])).stdout;
}

/** Waits for another process to make something true. */
export async function until(isTrue) {
  for (const end = Date.now() + 120_000; !isTrue();) {
    assert(Date.now() < end, `Never true: ${isTrue}`);
    await new Promise((wake) => setTimeout(wake, 1));
  }
}
