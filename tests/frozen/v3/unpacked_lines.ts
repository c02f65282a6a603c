import {
  json  as  parse,
  load,
  yaml,
} from "inlay";

const files = await load<Entries>(import.meta, { plugins: [parse(), yaml()] });
console.log(files.get("a.json"), files.get("b.yaml").word);

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// The entries' plugins: {"plugins":[{"name":"json","options":{}},{"name":"yaml","options":{}}],"unknown":[]}
// prettier-ignore
// deno-fmt-ignore
export type Entries = /* biome-ignore format: generated */ {
  "": never;
  "a.json": string;
  "b.yaml": { word: string };
};
// End of the entries' types.

/*! __DATA__
@@ a.json
"main"
@@ b.yaml
word: lines
*/
