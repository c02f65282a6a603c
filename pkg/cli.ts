// Stands in for the built cli.js where nothing was built; see tools/build.js.
import "../lib/cli/main.ts";
