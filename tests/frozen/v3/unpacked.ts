import { json, load } from "inlay";

const files = await load<Entries>(import.meta, { plugins: [json()] });
console.log(`port ${files.get("b.json").port}`);

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// The entries' plugins: {"plugins":[{"name":"json","options":{}}],"unknown":[]}
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "b.json": { port: number };
};
// End of the entries' types.

/*! __DATA__
@@ b.json
{ "port": 8080 }
*/
