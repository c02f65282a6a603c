// What the package offers, by the name of each built file.

import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const LIBRARIES = {
  mod: "mod.ts",
  plugin: "lib/plugin/mod.ts",
  writer: "lib/writer/mod.ts",
  template: "lib/template/mod.ts",
  serve: "lib/serve/mod.ts",
  record: "lib/record/mod.ts",
};
