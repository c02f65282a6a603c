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

const PEERS = [
  "nock@14.0.10",
  "@pollyjs/core@6.0.6",
  "@pollyjs/adapter-fetch@6.0.7",
  "@pollyjs/persister-fs@6.0.6",
];

/** It records if there is no recording yet, and prints the milliseconds as above. */
const RIVAL = `import { existsSync } from "node:fs";

const [port, kind] = process.argv.slice(2);
const packages = {
  inlay: ["inlay/record"],
  nock: ["nock"],
  polly: ["@pollyjs/core", "@pollyjs/adapter-fetch", "@pollyjs/persister-fs"],
};
const [main, ...more] = await Promise.all(packages[kind].map((name) => import(name)));
const start = performance.now();
let close;
if (kind === "inlay") {
  ({ close } = await main.record("peers/tape.ts", { name: "many", mode: existsSync("peers/tape.ts") ? "replay" : "record" }));
} else if (kind === "nock") {
  const nock = main.default;
  nock.back.fixtures = "peers";
  nock.back.setMode("record");
  ({ nockDone: close } = await nock.back("nock.json"));
} else {
  const [adapter, persister] = more.map((each) => each.default);
  const polly = new main.Polly("many", { adapters: [adapter], persister, logLevel: "silent", persisterOptions: { fs: { recordingsDir: "peers" } } });
  close = () => polly.stop();
}
for (let i = 0; i < 1000; i++) await (await fetch(\`http://127.0.0.1:\${port}/\${i}\`)).json();
await close();
console.log(String(performance.now() - start));`;

/** The peers are installed here alone, being large and of no other use. */
function replayBesidePeers(port: string): void {
  run([
    "npm",
    "install",
    "--prefix",
    "peers",
    "--no-audit",
    "--ignore-scripts",
    ...PEERS,
  ]);
  writeFileSync("peers/rival.mjs", RIVAL);
  const [ours, nock, polly] = alternate(
    ["inlay", "nock", "polly"],
    3,
    (kind) => Number(run(["node", "peers/rival.mjs", port, kind])[0]),
  );
  report("Node, replay of 1,000 / nock's", [ours, nock], "ms", { atMost: 1 });
  report("  replay / Polly's", [ours, polly], "ms", { atMost: 1 });
}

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
        atMost: 2,
      });
      report("  on a tape with no name / live", [plain, live], "ms", {
        atMost: 2,
      });
      report("  10,000 / 1,000", [more, named], "ms", { atMost: 12 });
    }
    replayBesidePeers(port);
  } finally {
    origin.kill();
  }
}
