// Installs what package-lock.json pins, with whichever runtime runs this.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "./build/entries.js";

const NPM = "npm@11.6.2";

/** The command that runs a script on this runtime. */
export const RUN = globalThis.Deno
  ? [process.execPath, "run", "-A", "--no-config"]
  : [process.execPath];

/** Runs a command in the checkout, and exits if it fails. Stdout is kept for what the user asked for. */
export function run([program, ...args], options) {
  const { status, error } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    ...options,
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** What Inlay itself is built from. */
export function installDependencies() {
  if (!isInstalled("")) npmCi("--omit=dev", "--ignore-scripts");
}

/** Those, and all that the tests use, Deno and Bun included. */
export function installTools() {
  if (!isInstalled("") || !isInstalled("tools/pinned")) npmCi("--include=dev");
}

function manifestIn(...folders) {
  const file = join(ROOT, ...folders, "package.json");
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
}

/** A tool that Inlay needs in another version, as TypeScript, lies in the inner folder. */
function isInstalled(folder) {
  return Object.entries(manifestIn(folder).dependencies).every((
    [name, version],
  ) =>
    [folder, ""].some((each) =>
      manifestIn(each, "node_modules", name).version === version
    )
  );
}

/** Only npm keeps to its lock file, so Deno and Bun fetch it where it is missing. */
function npmCi(...flags) {
  const args = ["ci", ...flags, "--no-dry-run", "--no-audit", "--no-fund"];
  if (spawnSync("npm --version", { shell: true }).status === 0) {
    run([`npm ${args.join(" ")}`], { shell: true });
  } else if (globalThis.Deno) {
    run([...RUN, `npm:${NPM}`, ...args]);
  } else {
    run([process.execPath, "x", "--bun", NPM, ...args]);
  }
}
