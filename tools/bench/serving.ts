// `serve` beside a handler that returns a constant response, loaded by wrk.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { alternate, isInstalled, report, run } from "./measure.ts";

const SERVER = `import { load } from "inlay";
import { serve } from "inlay/serve";

const files = await load(import.meta);
const inlay = serve(files, { root: "www" });
const body = files.bytes("www/a.css");
const sample = await inlay(new Request("http://localhost/a.css"));
const headers = Object.fromEntries(sample.headers);
const ports = [
  inlay,
  () => new Response(body, { headers }),
  () => new Response(body),
].map((fetch) => {
  const address = { hostname: "127.0.0.1", port: 0 };
  return globalThis.Bun
    ? Bun.serve({ ...address, fetch }).port
    : Deno.serve({ ...address, onListen() {} }, fetch).addr.port;
});
console.log(JSON.stringify(ports));

/*! __DATA__
@@ www/a.css
${"p { margin: 0 }\n".repeat(256)}*/
`;

export async function serving(): Promise<void> {
  if (!isInstalled("wrk", "--version")) {
    return console.log("  not measured: wrk is not installed");
  }
  writeFileSync("server.ts", SERVER);
  const runners = { Deno: ["deno", "run", "-N"], Bun: ["bun"] };
  for (const [name, [program, ...args]] of Object.entries(runners)) {
    const server = spawn(program, [...args, "server.ts"]);
    try {
      const ports = JSON.parse(String(await once(server.stdout, "data")));
      const [ours, same, bare] = alternate(ports, 7, (port) => {
        const url = `http://127.0.0.1:${port}/a.css`;
        const [stdout] = run(["wrk", "-t1", "-c32", "-d1s", url]);
        if (stdout.includes("Non-2xx")) throw new Error(stdout);
        return Number(/Requests\/sec:\s*(\S+)/.exec(stdout)![1]);
      });
      const goal = { atLeast: 0.8 };
      report(
        `${name}, serve / constant, same headers`,
        [ours, same],
        "req/s",
        goal,
      );
      report(
        `${name}, serve / constant, no headers`,
        [ours, bare],
        "req/s",
        goal,
      );
    } finally {
      server.kill();
    }
  }
}
