// Recording many requests beside making them live, against a loopback server.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { alternate, report, run } from "./measure.ts";

const ORIGIN = `const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch: ({ url }) => Response.json({ url, text: "x".repeat(500) }),
});
console.log(String(server.port));`;

/** It prints the milliseconds from opening the tape to having closed it. */
const CLIENT = `import process from "node:process";
import { record } from "inlay/record";

const [port, count, kind] = process.argv.slice(2);
const start = performance.now();
const name = kind === "named" ? { name: "many" } : {};
const tape = kind !== "live" && await record("tape.ts", { mode: "record", ...name });
for (let i = 0; i < count; i++) await (await fetch(\`http://127.0.0.1:\${port}/\${i}\`)).json();
if (tape) await tape.close();
console.log(String(performance.now() - start));`;

export async function recording(): Promise<void> {
  writeFileSync("origin.js", ORIGIN);
  writeFileSync("client.js", CLIENT);
  const origin = spawn("bun", ["origin.js"]);
  try {
    const port = String(await once(origin.stdout, "data")).trim();
    const runners = { Deno: ["deno", "run", "-A"], Bun: ["bun"] };
    for (const [name, runner] of Object.entries(runners)) {
      const rivals = ["1000 live", "1000 plain", "1000 named", "10000 named"];
      const [live, plain, named, more] = alternate(rivals, 7, (rival) => {
        rmSync("tape.ts", { force: true });
        return Number(
          run([...runner, "client.js", port, ...rival.split(" ")])[0],
        );
      });
      report(`${name}, 1,000 on a named tape / live`, [named, live], "ms", {
        atMost: 3,
      });
      report("  on a tape with no name / live", [plain, live], "ms", {
        atMost: 3,
      });
      report("  10,000 / 1,000", [more, named], "ms", { atMost: 12 });
    }
  } finally {
    origin.kill();
  }
}
