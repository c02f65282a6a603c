// `deno check` on a script of many entries, with and without its block of types.

import { readFileSync, writeFileSync } from "node:fs";
import { report, run, times } from "./measure.ts";
import { CLI } from "./scripts.ts";

export function typing(): void {
  const entries = Array.from(
    { length: 5000 },
    (_, i) => `@@ ${i}.json\n{ "id": ${i}, "tags${i % 9}": ["a"] }\n`,
  );
  const script = (type: string) =>
    `import { json, load } from "inlay";
const files = await load${type}(import.meta, { plugins: [json()] });
console.log(files.get("1.json"), files.text("2.json"));
for (const name of files.names()) if (files.has(name)) files.stat(name);

/*! __DATA__\n${entries.join("")}*/\n`;
  writeFileSync("typed.ts", script("<Entries>"));
  writeFileSync("untyped.ts", script(""));
  run(["node", CLI, "types", "typed.ts"]);

  const jobs = ["typed.ts", "untyped.ts"].map((file) => ({
    command: ["deno", "check", file],
    // Deno does not check what it has checked before.
    prepare: () =>
      writeFileSync(file, `// ${Math.random()}\n${readFileSync(file, "utf8")}`),
  }));
  report("5,000 entries, with types / without", times(jobs, 7), "ms", {
    atMost: 2,
  });
}
