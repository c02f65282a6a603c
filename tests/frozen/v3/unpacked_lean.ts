import { json, load } from "inlay";

console.log((await load(import.meta, { plugins: [json()] })).get("a.json"));

/*! __DATA__
@@ a.json
"main"
*/
