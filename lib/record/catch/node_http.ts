// Puts `node:http` and `node:https` through the named tape that is open.

import { getRawRequest } from "@mswjs/interceptors";
import { ClientRequestInterceptor } from "@mswjs/interceptors/ClientRequest";
import http from "node:http";
import { syncBuiltinESMExports } from "node:module";
import type { Socket } from "node:net";
import zlib from "node:zlib";
import { joinBytes } from "../../format/text.ts";
import { MAX_BYTES } from "../../limits.ts";
import type { Send } from "../player.ts";
import { isBodiless, withProperties } from "./response.ts";

/** A tape, as this module needs it. */
export interface Listener {
  isLive(url: URL): boolean;
  answer(request: Request, send: Send): Promise<Response>;
}

const realRequest = http.request;
const listeners: Listener[] = [];
const interceptor = new ClientRequestInterceptor();

/** Starts to intercept, and gives the function that stops that. */
export function interceptHttp(listener: Listener): () => void {
  if (listeners.push(listener) === 1) start();
  return () => {
    listeners.splice(listeners.indexOf(listener), 1);
    if (listeners.length > 0) return;
    interceptor.dispose();
    syncBuiltinESMExports();
  };
}

function start(): void {
  interceptor.apply();
  // For code that has `import { request } from "node:http"`.
  syncBuiltinESMExports();
  interceptor.on("request", async ({ request, controller }) => {
    const tape = listeners.at(-1);
    if (
      !tape || request.headers.has("upgrade") ||
      tape.isLive(new URL(request.url))
    ) return;
    const client = getRawRequest(request) as http.ClientRequest;
    try {
      controller.respondWith(await tape.answer(request, sendAs(client)));
    } catch (error) {
      controller.errorWith(error as Error);
    }
  });
}

/** Sends over the connection that the client would have made, with its agent and certificates. */
function sendAs(client: http.ClientRequest): Send {
  const { createConnection } = client.socket as unknown as {
    createConnection(): Socket;
  };
  return ({ method, headers, body }, signal) =>
    new Promise((resolve, reject) => {
      const socket = createConnection();
      const options = {
        method,
        path: client.path,
        headers: { ...Object.fromEntries(headers), connection: "close" },
        createConnection: () => socket,
        signal,
      };
      // A client that gives up has not met a failure of the network.
      client.once(
        "close",
        () => reject(new DOMException("The client gave up", "AbortError")),
      );
      client.once("close", () => socket.destroy());
      realRequest(
        options,
        (message) => toResponse(message, method).then(resolve, reject),
      )
        .on("error", reject).end(body);
    });
}

const DECODERS: Record<string, string> = {
  br: "brotliDecompressSync",
  deflate: "inflateSync",
  gzip: "gunzipSync",
  "x-gzip": "gunzipSync",
  zstd: "zstdDecompressSync",
};

/** Decodes the body as `fetch` does, so that it can be read and masked. */
async function toResponse(
  message: http.IncomingMessage,
  method: string,
): Promise<Response> {
  const { statusCode: status = 200, statusMessage: statusText, rawHeaders } =
    message;
  const headers = new Headers();
  for (let i = 0; i < rawHeaders.length; i += 2) {
    headers.append(rawHeaders[i], rawHeaders[i + 1]);
  }

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of message) {
    chunks.push(chunk);
    // Past the limit, which `capture` then names.
    if ((size += chunk.length) > MAX_BYTES) break;
  }
  let body = isBodiless(method, status) ? null : joinBytes(chunks);
  const decode = Reflect.get(
    zlib,
    DECODERS[headers.get("content-encoding")?.toLowerCase() ?? ""] ?? "",
  );
  if (body?.length && decode) {
    body = new Uint8Array(decode(body, { maxOutputLength: MAX_BYTES }));
    headers.delete("content-encoding");
    if (headers.has("content-length")) {
      headers.set("content-length", String(body.length));
    }
  }
  return withProperties(
    new Response(body, { status: Math.min(status, 599), statusText, headers }),
    { status },
  );
}
