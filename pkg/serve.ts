// Stands in for the built serve.js where nothing was built; see tools/build.js.
export * from "../lib/serve/mod.ts";
