// A script that prints what it carries. It needs no permission.
import { base64, json, load, trim, yaml } from "inlay";

const files = await load<Entries>(import.meta, {
  plugins: [trim(), json(), yaml(), base64()],
});

console.log(files.get("hello.txt"));
console.log(`Port: ${files.get("config.json").port}`);
console.log(`Roles: ${files.get("team.yaml").roles.join(", ")}`);
console.log(`Note: ${files.get("note.bin").trim()}`);

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "hello.txt": string;
  "config.json": { port: number };
  "team.yaml": { roles: string[] };
  "note.bin": string;
};
// End of the entries' types.

/*! __DATA__
@@ hello.txt

  Hello! Anything goes here: "quotes", `backticks`, ${dollars}, \backslashes.

@@ config.json
{ "port": 8080 }
@@ team.yaml
roles:
  - reader
  - writer
@@ note.bin (base64)
aW5sYXkK
*/
