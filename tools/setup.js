// Installs the pinned tools, Deno and Bun among them, unless they are there.
// It is JavaScript because Node runs it before Deno is installed.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";

const root = new URL("..", import.meta.url);

function manifest(folder) {
  const file = new URL(folder + "package.json", root);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}

function run(command, stdio) {
  return spawnSync(command, { cwd: root, shell: true, stdio }).status;
}

/** A tool that Inlay needs in another version, as TypeScript, lies in the inner folder. */
const isInstalled = ["", "tools/pinned/"].every((folder) =>
  Object.entries(manifest(folder).dependencies).every(([name, version]) =>
    [folder, ""].some((each) =>
      manifest(`${each}node_modules/${name}/`).version === version
    )
  )
);

if (!isInstalled) {
  const npm = run("npm --version", "ignore") === 0
    ? "npm"
    : "deno run -A npm:npm@11.6.2";
  // Stdout belongs to the command that the user asked for.
  const stdio = ["ignore", 2, 2];
  process.exitCode =
    run(`${npm} ci --include=dev --no-dry-run --no-audit --no-fund`, stdio) ??
      1;
}
