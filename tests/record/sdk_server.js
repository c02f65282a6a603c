// Stands in for S3, Supabase, OpenAI and a proxy, and notes all that it gets.

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("base64");
// At a level that no runtime would choose again.
const STORED_AS_GZIP = gzipSync("held as gzip ".repeat(99), { level: 1 });

/** What differs from one run to the next, whatever the tape does. */
const FRESH = /^(amz-sdk-invocation-id|x-amz-date)$/;

export async function sdkServer(certificate) {
  const got = [];
  let count = 0;

  async function answer(request, response) {
    const chunks = [];
    try {
      for await (const chunk of request) chunks.push(chunk);
    } catch {
      return;
    }
    if (request.url === "/silent") return;
    const [, boundary = "\0"] =
      /boundary="?([^"]+)/.exec(request.headers["content-type"] ?? "") ?? [];
    const steady = (text) =>
      text.replaceAll(boundary, "BOUNDARY").replace(/Credential=.*/, "");
    const body = steady(Buffer.concat(chunks).toString("latin1"));
    const headers = Object.entries(request.headers).filter(([name]) =>
      !FRESH.test(name)
    ).sort();
    got.push([
      request.method,
      request.url,
      ...headers.map((field) => steady(field.join(": "))),
      sha256(body),
    ]);

    response.sendDate = false;
    const { pathname } = new URL(request.url, "http://localhost");
    const json = (value, more) =>
      response.writeHead(200, { "content-type": "application/json", ...more })
        .end(JSON.stringify(value));
    if (pathname === "/bucket/packed") {
      response.writeHead(200, {
        "content-encoding": "gzip",
        "x-amz-checksum-sha256": sha256(STORED_AS_GZIP),
        "x-amz-version-id": "v3HL4kqtJlcpXroDTDmJ",
        "x-amz-meta-colour": "blue",
      }).end(STORED_AS_GZIP);
    } else if (pathname === "/bucket/large") {
      response.writeHead(200, { etag: `"${body.length}"` }).end();
    } else if (pathname === "/negotiated") {
      response.writeHead(200, { "content-encoding": "gzip" }).end(
        gzipSync("readable"),
      );
    } else if (pathname === "/count") response.end(String(++count));
    else if (pathname === "/rest/v1/rows") {
      json([{ key: "PROJ-123" }], { "content-range": "0-0/7" });
    } else if (pathname === "/audio/transcriptions") json({ text: "heard" });
    else json({ length: body.length });
  }

  const plain = http.createServer(answer);
  const secure = https.createServer({
    key: readFileSync(certificate("key.pem")),
    cert: readFileSync(certificate("cert.pem")),
  }, answer);
  const tunnels = [];
  plain.on("connect", (request, socket) => {
    got.push(["CONNECT", request.url]);
    // Whatever is asked for, it leads only to the other server here.
    const inner = connect(
      secure.address().port,
      "127.0.0.1",
      () => socket.write("HTTP/1.1 200 OK\r\n\r\n"),
    );
    for (const end of [socket, inner]) tunnels.push(end.on("error", () => {}));
    socket.pipe(inner).pipe(socket);
  });
  await Promise.all(
    [plain, secure].map((server) =>
      once(server.listen(0, "127.0.0.1"), "listening")
    ),
  );
  return {
    url: `http://127.0.0.1:${plain.address().port}`,
    secureUrl: `https://127.0.0.1:${secure.address().port}`,
    /** What it has got since it was last asked. */
    take() {
      count = 0;
      return got.splice(0);
    },
    [Symbol.dispose]() {
      for (const socket of tunnels) socket.destroy();
      for (const server of [plain, secure]) {
        server.close().closeAllConnections();
      }
    },
  };
}
