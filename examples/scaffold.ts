// A project scaffolder with a choice of templates. It writes all of a project's
// files, or none. To add a template: inlay sync scaffold.ts DIR --as NAME
//
//   deno run -RW examples/scaffold.ts cli my-tool
import { basename, resolve } from "node:path";
import process from "node:process";
import { InlayError, load } from "inlay";
import { render } from "inlay/template";

const files = await load<Entries>(import.meta, {
  preferFilesystem: "./scaffold",
});
const templates = new Set(files.names().map((name) => name.split("/")[0]));

const [template, dir, flag] = process.argv.slice(2);
if (!templates.has(template) || !dir || (flag && flag !== "--dry-run")) {
  console.error(
    `Usage: scaffold.ts ${[...templates].join("|")} DIR [--dry-run]`,
  );
  process.exit(2);
}
// The name goes into code, where `render` escapes nothing.
const name = basename(resolve(dir));
if (!/^\w[\w.-]*$/.test(name)) {
  console.error("A project's name may hold letters, digits, _, . and -");
  process.exit(2);
}

try {
  const { written, kept = [] } = await files.extract(dir, {
    root: template,
    // While you work on the templates, the files in ./scaffold count.
    overrides: true,
    rename: (path) => path.replace(/^_/, ".").replaceAll("$(name)", name),
    // Pictures pass untouched.
    transformText: (entry) => render(files, entry, { name }),
    mode: (path) => path === ".env" ? 0o600 : undefined,
    keep: true,
    dryRun: flag === "--dry-run",
  });
  for (const path of written) {
    console.log(flag ? "would create" : "created", path);
  }
  for (const path of kept) console.log("kept your", path);
} catch (error) {
  if (!(error instanceof InlayError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// The entries' plugins: {"plugins":[],"unknown":[]}
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "cli/_gitignore": string;
  "cli/README.md": string;
  "cli/bin/$(name)": string;
  "cli/src/greet.ts": string;
  "cli/src/greet.test.ts": string;
  "cli/src/main.ts": string;
  "server/_gitignore": string;
  "server/_env": string;
  "server/README.md": string;
  "server/deno.json": string;
  "server/$(name).ts": string;
  "server/$(name).test.ts": string;
  "server/icon.png": Uint8Array<ArrayBuffer>;
};
// End of the entries' types.

/*! __DATA__
@@ cli/_gitignore
coverage/
@@ cli/README.md
# $(name)

Run `bin/$(name) Ada`. Test with `deno test`.
@@ cli/bin/$(name) (executable)
#!/bin/sh
exec deno run "$(dirname "$0")/../src/main.ts" "$@"
@@ cli/src/greet.ts (escaped)
/** A greeting for `who`. *\/
export function greet(who = "world"): string {
  return `Hello, ${who}!`;
}
@@ cli/src/greet.test.ts
import { equal } from "node:assert/strict";
import { greet } from "./greet.ts";

Deno.test("greet() names the world by default", () => {
  equal(greet(), "Hello, world!");
});
@@ cli/src/main.ts
import { greet } from "./greet.ts";

console.log(greet(Deno.args[0]));
@@ server/_gitignore
.env
@@ server/_env
API_KEY=
@@ server/README.md
# ![](icon.png) $(name)

Run `deno task dev`. Test with `deno test`.
@@ server/deno.json
{
  // It restarts at every change.
  "tasks": { "dev": "deno serve --watch --host 127.0.0.1 $(name).ts" }
}
@@ server/$(name).ts
export default {
  fetch(request: Request): Response {
    const isHealth = new URL(request.url).pathname === "/health";
    return isHealth
      ? Response.json({ name: "$(name)" })
      : new Response("Not Found", { status: 404 });
  },
};
@@ server/$(name).test.ts
import { deepEqual } from "node:assert/strict";
import server from "./$(name).ts";

Deno.test("/health names the server", async () => {
  const response = server.fetch(new Request("http://localhost/health"));
  deepEqual(await response.json(), { name: "$(name)" });
});
@@ server/icon.png (base64)
iVBORw0KGgoAAAANSUhEUgAAABAAAAAQCAMAAAAoLQ9TAAAABlBMVEUoPFrwvlAqECXHAAAAE0lE
QVR42mNgoBJghIKBFqAQAAAjEABBfeP81wAAAABJRU5ErkJggg==
*/
