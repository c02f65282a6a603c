// Servers and raw requests, on loopback only.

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
