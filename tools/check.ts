// `npm test` and `deno task test`: every check, then the suite on each runtime.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import config from "../deno.json" with { type: "json" };
import { VERSION } from "../lib/version.ts";
import { installBuilt } from "./built.ts";

const LIBRARIES = Object.values(config.exports).filter((path) =>
  path.endsWith("mod.ts")
);

const CHECKS = [
  "deno fmt --check",
  "deno lint",
  "deno check --quiet mod.ts lib plugins examples tools",
  `deno doc --lint ${LIBRARIES.join(" ")}`,
  "deno test --doc -R mod.ts lib",
  `deno publish --dry-run --allow-dirty --quiet --set-version ${VERSION}`,
  "deno test -A --no-check --parallel tests",
  "bun test --timeout 300000 ./tests",
  // The installed command runs on Node.
  "INLAY_TEST_ON_NODE=1 bun test --timeout 300000 ./tests/cli",
];

const scratch = mkdtempSync(join(tmpdir(), "inlay-check-"));
const project = join(scratch, "project");
installBuilt(project);

const failed = CHECKS.filter((check) => {
  console.log(`\n$ ${check}`);
  const env = { ...process.env, TMPDIR: scratch, INLAY_TEST_PROJECT: project };
  return spawnSync(check, { env, shell: true, stdio: "inherit" }).status !== 0;
});
rmSync(scratch, { recursive: true });

for (const check of failed) console.log(`Failed: ${check}`);
console.log(
  `\nchecks: ${CHECKS.length - failed.length} passed, ${failed.length} failed`,
);
process.exitCode = failed.length > 0 ? 1 : 0;
