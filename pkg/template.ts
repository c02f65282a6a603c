// Stands in for the built template.js where nothing was built; see tools/build.js.
export * from "../lib/template/mod.ts";
