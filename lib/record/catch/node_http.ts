// Puts `node:http` and `node:https` through the tape that is open. The client
// talks to a `TapeSocket`, and what must go out is sent anew with its own
// options, and so with its agent, proxy and certificates.

import http from "node:http";
import https from "node:https";
import { syncBuiltinESMExports } from "node:module";
import type { Socket } from "node:net";
import { urlToHttpOptions } from "node:url";
import { after } from "../../platform/clock.ts";
import type { Player } from "../player.ts";
import type { Outgoing } from "../request.ts";
import { errorOf } from "../store/failure.ts";
import { NO_RESPONSE } from "../store/message.ts";
import type { Reply, Send } from "./capture.ts";
import { encoded } from "./coding.ts";
import { currentTape } from "./open_tapes.ts";
import { isBodiless, withTrueLength } from "./response.ts";
import { TapeSocket, type Written } from "./socket.ts";

type Options = https.RequestOptions;
type Callback = (response: http.IncomingMessage) => void;
type Start = (options: Options, callback?: Callback) => http.ClientRequest;

/** How long a client waits for "100 Continue" before it sends its body anyway. */
const PATIENCE_MS = 1000;

const { ClientRequest } = http;
let isSending = false;
let users = 0;
let restorers: (() => void)[] = [];

/** Starts to intercept, and gives the function that stops that. */
export function interceptHttp(): () => void {
  if (users++ === 0) {
    restorers = [
      ...[http, https].flatMap((module) =>
        ["request", "get"].map((name) => patch(module, name))
      ),
      patch(http, "ClientRequest"),
    ];
    // For code that has `import { request } from "node:http"`.
    syncBuiltinESMExports();
  }
  return () => {
    if (--users > 0) return;
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
  };
}

function patch(module: typeof http | typeof https, name: string): () => void {
  const real = Reflect.get(module, name);
  const { request } = module;
  const isSecure = module === https;
  Reflect.set(
    module,
    name,
    new Proxy(real, {
      apply(_, self, given) {
        const taped = name !== "ClientRequest" &&
          tapedRequest(given, isSecure, request as Start);
        if (!taped) return unseen(() => Reflect.apply(real, self, given));
        return name === "get" ? taped.end() : taped;
      },
      construct: (_, given, target) =>
        tapedRequest(
          given,
          isSecure,
          (options) => new ClientRequest(options),
        ) ?? Reflect.construct(real, given, target),
    }),
  );
  return () => Reflect.set(module, name, real);
}

/** On Bun, one of these functions calls another. */
function unseen<T>(work: () => T): T {
  const was = isSending;
  isSending = true;
  try {
    return work();
  } finally {
    isSending = was;
  }
}

/** Undefined for a request that is no tape's business. */
function tapedRequest(
  given: unknown[],
  isSecure: boolean,
  start: Start,
): http.ClientRequest | undefined {
  const player = isSending ? undefined : currentTape(true)?.player;
  if (!player) return undefined;
  const options = optionsOf(given);
  const { method = "", headers = {}, agent } = options;
  const isTunnel = /^connect$/i.test(method) ||
    Object.keys(headers).some((name) => /^upgrade$/i.test(name));
  const protocol = options.protocol ?? Object(agent).protocol ??
    (isSecure ? "https:" : "http:");
  const defaultPort = options.defaultPort ?? (protocol === "https:" ? 443 : 80);
  const host = options.hostname ?? options.host ?? "localhost";
  const origin = `${protocol}//${
    /:.*:/.test(host) && host[0] !== "[" ? `[${host}]` : host
  }:${options.port || defaultPort}`;
  if (isTunnel || player.options.live?.(urlOf(origin, options.path ?? "/"))) {
    return undefined;
  }

  const socket = new TapeSocket((written) => {
    const send = sender(
      written,
      client,
      (headers, signal) =>
        unseen(() =>
          start({
            ...options,
            headers,
            signal,
            timeout: socket.timeout || options.timeout,
          }).on("timeout", () => socket.emit("timeout"))
        ),
    );
    answer(player, toOutgoing(written, origin), send, socket).catch((error) =>
      socket.destroy(error)
    );
  }, protocol === "https:");
  const client = new ClientRequest({
    ...options,
    protocol: undefined,
    defaultPort,
    agent: undefined,
    createConnection: () => socket as unknown as Socket,
  }, given.find((each) => typeof each === "function") as Callback);
  return Object.assign(client, { protocol });
}

/** `(url)`, `(options)` or `(url, options)`, as one. */
function optionsOf([first, second]: unknown[]): Options {
  const isUrl = typeof first === "string" || first instanceof URL;
  return isUrl
    ? {
      ...urlToHttpOptions(new URL(first)),
      ...typeof second === "object" && second,
    }
    : { ...first as Options };
}

/** A request to a proxy has a whole URL for its target. */
function urlOf(origin: string, target: string): URL {
  return new URL(
    /^https?:/i.test(target) ? target : origin + target.replace(/^\/?/, "/"),
  );
}

function toOutgoing(
  { method, target, headers, body }: Written,
  origin: string,
): Outgoing {
  return {
    method,
    url: urlOf(origin, target),
    headers: new Headers(headers),
    body: body.length > 0 ? body : undefined,
  };
}

async function answer(
  player: Player,
  request: Outgoing,
  send: Send,
  socket: TapeSocket,
): Promise<void> {
  // A client that gives up has not met a failure of the network.
  const controller = new AbortController();
  let isAnswered = false;
  socket.once("close", () => isAnswered || controller.abort());

  const recording = await player.play(request, send, controller.signal);
  if (recording?.status === NO_RESPONSE) throw errorOf(recording);
  const whole = recording && withTrueLength(encoded(recording), request.method);
  const { status, statusText, headers, chunks } = whole
    ? { ...whole, chunks: [whole.body] }
    : await send(request, controller.signal);
  socket.writeHead(
    status,
    statusText,
    headers.filter(([name]) => name !== "transfer-encoding"),
  );
  for await (const chunk of chunks) {
    if (!isBodiless(request.method, status) && chunk.length > 0) {
      socket.push(chunk);
    }
  }
  isAnswered = true;
  socket.push(null);
}

function sender(
  { headers, body }: Written,
  client: http.ClientRequest,
  start: (
    headers: Record<string, string | string[]>,
    signal: AbortSignal,
  ) => http.ClientRequest,
): Send {
  const fields: Record<string, string | string[]> = {};
  for (const [name, value] of headers) {
    // The runtime adds this one, by what the real agent does.
    if (name === "Connection" && !client.hasHeader(name)) continue;
    fields[name] = Object.hasOwn(fields, name)
      ? [fields[name], value].flat()
      : value;
  }

  return (_, signal) =>
    new Promise((resolve, reject) => {
      const request = start(fields, signal).on("error", reject).on(
        "response",
        (response) => resolve(toReply(response)),
      );
      // On Deno, an abort on a connection that was kept alive emits no error.
      signal.addEventListener("abort", () => reject(signal.reason));
      const end = () =>
        request.writableEnded ||
        request.end(body.length > 0 ? body : undefined);
      if (!request.hasHeader("expect")) return end();
      const stopWaiting = after(PATIENCE_MS, end);
      request.on("continue", () => (stopWaiting(), end())).on(
        "response",
        stopWaiting,
      ).on("close", stopWaiting);
    });
}

function toReply(response: http.IncomingMessage): Reply {
  const {
    statusCode: status = 200,
    statusMessage: statusText = "",
    rawHeaders,
  } = response;
  const headers = rawHeaders.flatMap((name, i): Reply["headers"] =>
    i % 2 ? [] : [[name.toLowerCase(), rawHeaders[i + 1]]]
  );
  // In the order in which `fetch` gives them.
  headers.sort(([a], [b]) => Number(a > b) - Number(a < b));
  return { status, statusText, headers, chunks: response, isRaw: true };
}
