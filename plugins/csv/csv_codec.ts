// What `csv()` loads when a script uses it.

export { readCsv } from "./read.ts";
export { writeCsv } from "./write.ts";
export { patchCsv } from "./patch.ts";
