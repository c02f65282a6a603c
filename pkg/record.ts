// Stands in for the built record.js where nothing was built; see tools/build.js.
export * from "../lib/record/mod.ts";
