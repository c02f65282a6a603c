// A script that runs a program which it carries, with a file that the program reads.
//
//   deno run -A examples/helper_program.ts README.md
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { load } from "inlay";

const files = await load(import.meta);
const tools = await files.path("tools");
execFileSync(join(tools, "top-words"), process.argv.slice(2), {
  stdio: "inherit",
});

/*! __DATA__
@@ tools/top-words (executable)
#!/bin/sh
# The five commonest words of some files, or of stdin.
cat -- "$@" | tr -cs '[:alpha:]' '\n' | tr '[:upper:]' '[:lower:]' |
  grep -vxFf "$(dirname "$0")/common.txt" | sort | uniq -c | sort -rn | head -5
@@ tools/common.txt

a
and
is
it
of
the
to
*/
