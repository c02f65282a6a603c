// Temporary files. All of them go when the process ends.

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";

// `bun test` runs no exit handlers, so tools/check.ts also gives each run a TMPDIR.
const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "inlay-test-")));
process.on("exit", () => fs.rmSync(base, { recursive: true, force: true }));

/** A new folder that holds `files`, as a function from a name to its path. */
export function folder(files = {}) {
  const root = fs.mkdtempSync(join(base, "case-"));
  const at = (name = "") => join(root, name);
  for (const [name, content] of Object.entries(files)) put(at(name), content);
  return at;
}

/** A new file, and its path. */
export function file(content, name = "tool.ts") {
  return folder({ [name]: content })(name);
}

export function put(path, content) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
}

export function textOf(path) {
  return fs.readFileSync(path, "utf8");
}

export function bytesOf(path) {
  return new Uint8Array(fs.readFileSync(path));
}

/** Every file and folder under a folder, sorted. */
export function listing(root) {
  return fs.readdirSync(root, { recursive: true }).sort();
}

export function isExecutable(path) {
  return (fs.statSync(path).mode & 0o100) !== 0;
}
