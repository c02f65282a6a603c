// `npm test` and `deno task test`: every check, then the suite on each runtime.
// With --quick, only what takes under a minute.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import config from "../deno.json" with { type: "json" };
import { VERSION } from "../lib/version.ts";
import { installBuilt } from "./built.ts";

const LIBRARIES = Object.values(config.exports).filter((path) =>
  path.endsWith("mod.ts")
);

const STATIC = [
  "deno fmt --check",
  "deno lint",
  "deno check --quiet mod.ts lib plugins examples tools",
];
const DENO_TEST = "deno test -A --no-check --parallel";
const BUN_TEST = "bun test --parallel --timeout 300000";

const ALL = [
  ...STATIC,
  `deno doc --lint ${LIBRARIES.join(" ")}`,
  "deno test --doc -R mod.ts lib",
  `deno publish --dry-run --allow-dirty --quiet --set-version ${VERSION}`,
  `${DENO_TEST} tests`,
  `${BUN_TEST} ./tests`,
  // The installed command runs on Node.
  `INLAY_TEST_ON_NODE=1 ${BUN_TEST} ./tests/cli`,
];

/** The library's tests, but for the files that spend their time in other programs. */
const QUICK_TESTS = [
  "format",
  "reader",
  "writer",
  "template",
  "serve",
  "record",
]
  .flatMap((folder) =>
    readdirSync(`tests/${folder}`).map((name) => `tests/${folder}/${name}`)
  )
  .filter((path) => path.endsWith(".test.js"))
  .filter((path) => !/\/(tree|owners|clients|runners|unchanged)\./.test(path));

const QUICK = [
  ...STATIC,
  `${DENO_TEST} --reporter=dot tests/layout.test.js ${QUICK_TESTS.join(" ")}`,
];

const CHECKS = process.argv.includes("--quick") ? QUICK : ALL;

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
