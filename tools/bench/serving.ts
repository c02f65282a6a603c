// `serve` beside a constant response and beside its peers, loaded by wrk.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alternate, isInstalled, report, run } from "./measure.ts";
import { MODULES } from "./scripts.ts";

const CSS = "p { margin: 0 }\n".repeat(256);

const SERVER = `import { createServer } from "node:http";
import { Hono } from "hono";
import { load } from "inlay";
import { serve } from "inlay/serve";
import sirv from "sirv";

const files = await load(import.meta);
const inlay = serve(files, {
  root: "www",
  base: "/ui",
  fallback: "index.html",
  notFound: "index.html",
  cleanUrls: true,
  immutable: "assets/**",
  headers: () => ({ "x-frame-options": "DENY" }),
});
const body = files.bytes("www/assets/a.css");
const text = files.text("www/assets/a.css");
const sample = await inlay(new Request("http://localhost/ui/assets/a.css"));
const headers = Object.fromEntries(sample.headers);
const { serveStatic } = await import(globalThis.Bun ? "hono/bun" : "hono/deno");

const rival = process.argv[2];
const address = { hostname: "127.0.0.1", port: 0 };
const fetch = {
  inlay,
  bytes: () => new Response(body, { headers }),
  string: () => new Response(text, { headers }),
  hono: new Hono().use(serveStatic({ root: "./disk" })).fetch,
}[rival];
if (rival === "sirv") {
  const server = createServer(sirv("disk", { etag: true, single: true, maxAge: 31536000, immutable: true }));
  server.listen(0, address.hostname, () => console.log(String(server.address().port)));
} else if (globalThis.Bun) console.log(String(Bun.serve({ ...address, fetch }).port));
else Deno.serve({ ...address, onListen: ({ port }) => console.log(String(port)) }, fetch);

/*! __DATA__
@@ www/index.html
@@ www/assets/a.css
${CSS}*/
`;

export async function serving(): Promise<void> {
  if (!isInstalled("wrk", "--version")) {
    return console.log("  not measured: wrk is not installed");
  }
  writeFileSync("server.ts", SERVER);
  mkdirSync("disk/ui/assets", { recursive: true });
  writeFileSync("disk/ui/assets/a.css", CSS);
  for (const peer of ["hono", "sirv"]) {
    symlinkSync(join(MODULES, peer), join("node_modules", peer));
  }

  const runners = { Deno: ["deno", "run", "-A"], Bun: ["bun"] };
  for (const [name, [program, ...args]] of Object.entries(runners)) {
    // Each in a process of its own, so that none pays for another's garbage.
    const servers = ["inlay", "bytes", "string", "hono", "sirv"].map((rival) =>
      spawn(program, [...args, "server.ts", rival], {
        stdio: ["ignore", "pipe", "inherit"],
      })
    );
    try {
      const ports = await Promise.all(
        servers.map(async ({ stdout }) =>
          Number(String(await once(stdout, "data")))
        ),
      );
      const [ours, bytes, string, hono, sirv] = alternate(ports, 15, (port) => {
        const url = `http://127.0.0.1:${port}/ui/assets/a.css`;
        const [stdout] = run([
          "wrk",
          "-t1",
          "-c32",
          "-d1s",
          "-H",
          "Accept-Encoding: gzip, br",
          url,
        ]);
        if (stdout.includes("Non-2xx")) throw new Error(stdout);
        return Number(/Requests\/sec:\s*(\S+)/.exec(stdout)![1]);
      });
      report(
        `${name}, serve / constant bytes`,
        [ours, bytes],
        "req/s",
        { atLeast: 0.85 },
      );
      report("  serve / constant string", [ours, string], "req/s", {
        atLeast: 0.85,
      });
      report("  serve / Hono's serveStatic", [ours, hono], "req/s", {
        atLeast: 1,
      });
      report("  serve / sirv", [ours, sirv], "req/s", { atLeast: 1 });
    } finally {
      for (const server of servers) server.kill();
    }
  }
}
