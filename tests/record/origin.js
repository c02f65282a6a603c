// The server that tapes record. It is node:http, which sends what it is told.

import { once } from "node:events";
import { createServer } from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { load } from "inlay";
import { record } from "inlay/record";
import { file } from "../support/folder.js";

const PACKERS = {
  gzip: gzipSync,
  br: brotliCompressSync,
  deflate: deflateSync,
};

/** A URL's path and query that make the server give this response. */
export function reply(status, headers = {}, body = "") {
  return `/reply?${new URLSearchParams({
    is: JSON.stringify([status, headers, body]),
  })}`;
}

/** Starts a server. Any other path answers with its count of requests. */
export async function origin() {
  let hits = 0;
  let hasDropped = false;
  const server = createServer(async (request, response) => {
    const hit = ++hits;
    const { pathname, searchParams } = new URL(request.url, "http://localhost");
    let sent = "";
    for await (const chunk of request) sent += chunk;
    response.sendDate = false;

    if (pathname === "/reply") {
      const [status, headers, body] = JSON.parse(searchParams.get("is"));
      const bytes = typeof body === "string"
        ? new TextEncoder().encode(body)
        : Uint8Array.from(body);
      const packed = PACKERS[headers["content-encoding"]]?.(bytes) ?? bytes;
      response.writeHead(status, {
        ...headers,
        "content-length": packed.length,
      });
      response.end(packed);
    } else if (pathname === "/echo") {
      const { authorization, cookie, "content-type": type } = request.headers;
      response.end(
        JSON.stringify({
          method: request.method,
          url: request.url,
          authorization,
          cookie,
          type,
          sent,
        }),
      );
    } else if (pathname === "/loop") {
      response.writeHead(302, { location: "/loop" }).end();
    } else if (pathname === "/endless") response.write("more");
    else if (pathname === "/broken") request.socket.destroy();
    else if (pathname === "/flaky" && !hasDropped) {
      hasDropped = true;
      request.socket.destroy();
    } else if (pathname === "/chat/completions") {
      response.writeHead(200, { "content-type": "text/event-stream" });
      for (const content of JSON.parse(sent).messages[0].content.split(" ")) {
        response.write(
          `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`,
        );
      }
      response.end("data: [DONE]\n\n");
    } else if (pathname === "/turn") {
      setTimeout(() => response.end(sent), Number(sent));
    } else response.end(String(hit));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.closeAllConnections();
    return new Promise((done) => server.close(() => done()));
  };
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    hits: () => hits,
    close,
    [Symbol.asyncDispose]: close,
  };
}

export function testFile() {
  return file("// a test\n", "api.test.ts");
}

/** Runs `work` with a tape's fetch, and closes the tape. */
export async function taped(path, mode, work, options) {
  await using tape = await record(path, { mode, global: false, ...options });
  return await work(tape.fetch);
}

export async function textFrom(response) {
  return await (await response).text();
}

export const post = (body, headers) => ({ method: "POST", body, headers });
export const namesIn = async (path) => (await load(path)).names();
