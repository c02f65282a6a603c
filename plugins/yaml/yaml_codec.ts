// What `yaml()` loads when a script uses it.

export { readYaml } from "./read.ts";
export { writeYaml } from "./write.ts";
export { patchYaml } from "./patch.ts";
