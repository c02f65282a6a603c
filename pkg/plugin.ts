// Stands in for the built plugin.js where nothing was built; see tools/build.js.
export * from "../lib/plugin/mod.ts";
