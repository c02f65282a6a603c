// `release`: writes dist/inlay.mjs, on Deno, Bun or Node alone.

import { join } from "node:path";
import { ROOT } from "./build/entries.js";
import { installDependencies, RUN, run } from "./install.js";

installDependencies();
// A runtime that started without node_modules may not look for it again.
run([...RUN, join(ROOT, "tools/build/command.js")]);
