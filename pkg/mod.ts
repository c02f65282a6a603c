// Stands in for the built mod.js where nothing was built; see tools/build.js.
export * from "../mod.ts";
