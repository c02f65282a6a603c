// `serve` beside a constant response and beside its peers, loaded by wrk.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { linkPackages } from "../built.ts";
import { alternate, isInstalled, report, run } from "./measure.ts";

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

const EXPRESS = `import express from "express";
import { load } from "inlay";
import { middleware, serve } from "inlay/serve";
import sirv from "sirv";

const rivals = {
  inlay: middleware(serve(await load("server.ts"), { root: "www", immutable: "assets/**" })),
  sirv: sirv("disk/ui", { etag: true, maxAge: 31536000, immutable: true }),
  static: express.static("disk/ui", { maxAge: "1y", immutable: true }),
};
const server = express().use("/ui", rivals[process.argv[2]])
  .listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`;

/** Requests a second of each rival. Each has a process of its own, so that none pays for another's garbage. */
async function rates(
  [program, ...args]: string[],
  rivals: string[],
): Promise<number[]> {
  const servers = rivals.map((rival) =>
    spawn(program, [...args, rival], { stdio: ["ignore", "pipe", "inherit"] })
  );
  try {
    const ports = await Promise.all(
      servers.map(async ({ stdout }) =>
        Number(String(await once(stdout, "data")))
      ),
    );
    return alternate(ports, 15, (port) => {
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
  } finally {
    for (const server of servers) server.kill();
  }
}

export async function serving(): Promise<void> {
  if (!isInstalled("wrk", "--version")) {
    return console.log("  not measured: wrk is not installed");
  }
  writeFileSync("server.ts", SERVER);
  writeFileSync("express.js", EXPRESS);
  mkdirSync("disk/ui/assets", { recursive: true });
  writeFileSync("disk/ui/assets/a.css", CSS);
  linkPackages(
    ".",
    ["express", "hono", "sirv"].filter((name) =>
      !existsSync(join("node_modules", name))
    ),
  );

  const runners = { Deno: ["deno", "run", "-A"], Bun: ["bun"] };
  const asMany = { atLeast: 1 };
  for (const [name, runner] of Object.entries(runners)) {
    const [ours, bytes, string, hono, sirv] = await rates([
      ...runner,
      "server.ts",
    ], ["inlay", "bytes", "string", "hono", "sirv"]);
    const goal = { atLeast: name === "Bun" ? 0.9 : 0.85 };
    report(`${name}, serve / constant bytes`, [ours, bytes], "req/s", goal);
    report("  serve / constant string", [ours, string], "req/s", goal);
    report("  serve / Hono's serveStatic", [ours, hono], "req/s", asMany);
    report("  serve / sirv", [ours, sirv], "req/s", asMany);
  }
  const [ours, sirv, builtIn] = await rates(["node", "express.js"], [
    "inlay",
    "sirv",
    "static",
  ]);
  report("Node, Express, middleware / sirv", [ours, sirv], "req/s", asMany);
  report("  middleware / express.static", [ours, builtIn], "req/s", asMany);
}
