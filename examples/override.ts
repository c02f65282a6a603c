// Files in ./assets replace the embedded ones while you work on them.
//
//   deno task extract examples/override.ts examples/assets
//   deno run -R examples/override.ts        # after each edit
//   deno task inlay sync examples/override.ts examples/assets
import { load, trim, yaml } from "inlay";

const files = await load<Entries>(import.meta, {
  plugins: [trim(), yaml()],
  preferFilesystem: "./assets",
});

console.log(files.get("banner.txt"));
for (const step of files.get("checklist.yaml")) console.log(`[ ] ${step}`);

for (const name of files.names()) {
  if (files.stat(name).origin === "embedded") continue;
  console.error(`(${name} comes from ${files.locate(name).file})`);
}

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "banner.txt": string;
  "checklist.yaml": string[];
};
// End of the entries' types.

/*! __DATA__
@@ banner.txt
Before a release:
@@ checklist.yaml
- Run the tests
- Sync the assets
- Tag the commit
*/
