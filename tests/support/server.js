// Servers and raw requests, on loopback only.

import { createHash } from "node:crypto";
import { connect } from "node:net";

/** Serves a fetch handler with the runtime's own server. */
export function listen(fetch) {
  const address = { hostname: "127.0.0.1", port: 0 };
  const server = globalThis.Bun
    ? Bun.serve({ ...address, fetch })
    : Deno.serve({ ...address, onListen() {} }, fetch);
  const port = server.port ?? server.addr.port;
  const close = () => server.stop?.(true) ?? server.shutdown();
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** Sends a request line as typed, which `fetch` would tidy up first. */
export async function request(port, line, headers = {}) {
  const socket = connect(port, "127.0.0.1");
  const fields = Object.entries({
    host: "localhost",
    connection: "close",
    ...headers,
  });
  socket.write(
    `${line} HTTP/1.1\r\n${
      fields.map((field) => field.join(": ") + "\r\n").join("")
    }\r\n`,
  );
  let text = "";
  for await (const chunk of socket) text += chunk.toString("latin1");
  const end = text.indexOf("\r\n\r\n");
  const [status, ...lines] = text.slice(0, end).split("\r\n");
  return {
    status: Number(status.split(" ")[1]),
    headers: Object.fromEntries(
      new Headers(lines.map((line) => line.split(/:(.*)/, 2))),
    ),
    body: text.slice(end + 4),
  };
}

/** Serves modules by their paths, and as JSR would, the package `@scope/name`. */
export function serveRegistry(modules) {
  const code =
    "// Copyright The Scope. MIT licence.\nexport const n: number = 5;";
  const checksum = "sha256-" + createHash("sha256").update(code).digest("hex");
  const all = {
    ...modules,
    "/@scope/name/meta.json": '{ "versions": { "1.0.0": {} } }',
    "/@scope/name/1.0.0/mod.ts": code,
    "/@scope/name/1.0.0_meta.json": JSON.stringify({
      exports: { ".": "./mod.ts" },
      manifest: { "/mod.ts": { size: 1, checksum } },
    }),
  };
  return listen(({ url }) => {
    const text = all[new URL(url).pathname];
    return new Response(text, {
      status: text ? 200 : 404,
      headers: { "content-type": "text/typescript" },
    });
  });
}
