// Installs the pinned tools, Deno and Bun among them, unless they are there.
// It is JavaScript because Node runs it before Deno is installed.

import { installTools } from "./install.js";

installTools();
