// A project scaffolder. It writes all of its files, or none.
//
//   deno run -RW examples/scaffold.ts my-tool
import process from "node:process";
import { InlayError, load } from "inlay";

const [dir] = process.argv.slice(2);
if (!dir) {
  console.error("Usage: scaffold.ts DIR");
  process.exit(2);
}

try {
  const files = await load(import.meta);
  const { written } = await files.extract(dir);
  for (const name of written) console.log(`created ${name}`);
  console.log("Run its tests there with: deno test");
} catch (error) {
  if (!(error instanceof InlayError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}

/*! __DATA__
@@ .gitignore
coverage/
@@ README.md
# Greeter

Run `bin/greet Ada`. Test with `deno test`.
@@ bin/greet (executable)
#!/bin/sh
exec deno run "$(dirname "$0")/../src/main.ts" "$@"
@@ src/greet.ts (escaped)
/** A greeting for `name`. *\/
export function greet(name = "world"): string {
  return `Hello, ${name}!`;
}
@@ src/greet.test.ts
import { equal } from "node:assert/strict";
import { greet } from "./greet.ts";

Deno.test("greet() names the world by default", () => {
  equal(greet(), "Hello, world!");
});
@@ src/main.ts
import { greet } from "./greet.ts";

console.log(greet(Deno.args[0]));
*/
