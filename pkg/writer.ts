// Stands in for the built writer.js where nothing was built; see tools/build.js.
export * from "../lib/writer/mod.ts";
