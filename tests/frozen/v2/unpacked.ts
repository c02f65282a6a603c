import {
  type Files,
  json  as  parse,
  load,
} from "inlay";
import * as template from "inlay/template";

const files: Files<Entries> = await load(import.meta, { plugins: [parse()] });
await import("inlay/plugin");
console.log(template.render(files, "a.txt", files.get("b.json")).trim());

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "a.txt": string;
  "b.json": { port: number };
};
// End of the entries' types.

/*! __DATA__
@@ a.txt
port $(port)
@@ b.json
{ "port": 8080 }
*/
