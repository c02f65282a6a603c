// `files.path` of a 30 MB program: beside not calling it, and beside `extract`.

import { rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { edit } from "inlay/writer";
import { report, times } from "./measure.ts";
import { built, noise } from "./scripts.ts";

const CODE = `import { load } from "inlay";
const files = await load(import.meta);
const [task] = globalThis.Deno?.args ?? Bun.argv.slice(2);
if (task === "path") await files.path("tool");
if (task === "extract") await files.extract("extracted");
`;

export async function caching(): Promise<void> {
  process.env.INLAY_CACHE = resolve("cache");
  writeFileSync("carrier.ts", CODE);
  await (await edit("carrier.ts")).setRaw("tool", noise(1, 30e6)["0.bin"], {
    executable: true,
  }).save();
  const script = built("carrier.ts");
  // The key of a large entry is noted only for a file that has stood for two seconds.
  await new Promise((wake) => setTimeout(wake, 2100));
  const without = (folder: string) => () =>
    rmSync(folder, { recursive: true, force: true });

  for (
    const [name, runner] of Object.entries({
      Deno: ["deno", "run", "-A"],
      Bun: ["bun"],
    })
  ) {
    const job = (task: string, prepare?: () => void) => ({
      command: [...runner, script, task],
      prepare,
    });
    report(
      `${name}, warm path / only load`,
      times([job("path"), job("load")], 21),
      "ms",
      { atMost: 1.1 },
    );
    const cold = times([
      job("path", without("cache")),
      job("extract", without("extracted")),
    ], 11);
    report("  cold path / extract", cold, "ms", { atMost: 1.2 });
  }
}
