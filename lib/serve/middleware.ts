// A handler among the routes of Express, Connect, Vite or `node:http`.

import { InlayError } from "../error.ts";
import { prefixOf } from "../files/folder.ts";
import { toBytes } from "../format/text.ts";
import {
  type Answer,
  ANSWERER,
  type Answerer,
  COOKIE,
  type Question,
} from "./exchange.ts";
import type { Handler } from "./options.ts";

/** What is used of an `IncomingMessage`. */
export interface NodeRequest {
  /** Such as `"GET"`. */
  method?: string;
  /** The path and query, below the mount point. */
  url?: string;
  /** The whole path and query, in Express and Connect. */
  originalUrl?: string;
  /** The headers, by their names in lower case. */
  headers: Record<string, string | string[] | undefined>;
}

/** What is used of a `ServerResponse`. */
export interface NodeResponse {
  /** A header that an earlier middleware has set. */
  getHeader(name: string): unknown;
  /** Sends the status and headers. */
  writeHead(status: number, headers: Record<string, string>): unknown;
  /** Sends the body. */
  end(body?: Uint8Array): unknown;
}

/** Answers a request, or calls `next`. With no `next`, it answers every request. */
export type Middleware = (
  request: NodeRequest,
  response: NodeResponse,
  next?: (error?: unknown) => void,
) => void;

/**
 * A handler of `serve` as middleware. It passes on what is no entry, and leaves
 * that request's body unread.
 *
 * @example
 * ```ts
 * import { createServer } from "node:http";
 * import type { Files } from "inlay";
 * import { middleware, serve } from "inlay/serve";
 *
 * export function start(files: Files) {
 *   const assets = middleware(serve(files, { root: "public" }));
 *   createServer((request, response) =>
 *     assets(request, response, () => response.end("The app's own page"))
 *   ).listen(8000, "127.0.0.1");
 * }
 * ```
 */
export function middleware(handler: Handler): Middleware {
  const inner: { answerer: Answerer; base?: string } | undefined =
    Object(handler)[ANSWERER];
  if (!inner) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot make middleware: pass the handler itself, as in middleware(serve(files, options))",
    );
  }
  const base = "/" + prefixOf(inner.base ?? "");

  /** True if it has answered. */
  async function attempt(
    request: NodeRequest,
    response: NodeResponse,
    passes: boolean,
  ): Promise<boolean> {
    const { method = "GET" } = request;
    const [mount, rest] = mountOf(request, base);
    const answer =
      mount && !rest.startsWith("/") && (method === "GET" || method === "HEAD")
        ? { status: 301, headers: { location: `/${rest}` }, body: null }
        : await inner!.answerer(questionOf(request, rest), passes);
    // A path that can be no entry's, such as one with %2F, may be a route's.
    if (!answer || (passes && answer.status === 400)) return false;
    send(answer, response, mount, method);
    return true;
  }

  return (request, response, next) =>
    void attempt(request, response, !!next).then(
      (isAnswered) => isAnswered || next!(),
      (error) => next ? next(error) : fail(error, response),
    );
}

/** The path that the middleware is mounted at, and the path and query below it. At the mount point itself, that has no slash. */
function mountOf(
  { url = "/", originalUrl = url }: NodeRequest,
  base: string,
): [string, string] {
  const [whole, below] = [originalUrl, url].map((each) =>
    each.replace(/^https?:\/\/[^/?]*/i, "")
  );
  const rest = [below, below.replace(/^\/(?=\?|$)/, "")].find((each) =>
    whole.endsWith(each) && (each[0] === "/" || !/^[^?]*\/(\?|$)/.test(whole))
  );
  if (rest === undefined) return ["", below];
  const mount = whole.slice(0, whole.length - rest.length);
  // The handler knows its own mount point, if it was given `base`.
  return mount + "/" === base ? ["", whole] : [mount, rest];
}

function questionOf(
  { method = "GET", headers }: NodeRequest,
  path: string,
): Question {
  return {
    method,
    url: "http://localhost" + path,
    headers: { get: (name) => headers[name]?.toString() ?? null },
  };
}

function send(
  answer: Answer,
  response: NodeResponse,
  mount: string,
  method: string,
): void {
  const { status, body } = answer;
  const headers = { ...answer.headers };
  const bytes = body === null ? undefined : answer.bytes ?? toBytes(body);
  if (method !== "HEAD" && status !== 304) {
    headers["content-length"] = String(bytes?.length ?? 0);
  }
  if (status === 301 && headers.location[0] === "/") {
    // A client chooses the mount point's spelling, and `//` or `/\` would start a host.
    headers.location = (mount.replaceAll("\\", "%5C") + headers.location)
      .replace(/^\/+/, "/");
  }
  response.writeHead(
    status,
    besideEarlier(headers, response) as typeof headers,
  );
  response.end(bytes);
}

/** Without its own of these, a client could not read the answer. */
const OF_THIS_ANSWER = /^(content-(length|encoding|range)|location|allow)$/;

/** What an earlier middleware has set stays. Lists are added to. */
function besideEarlier(
  headers: Record<string, string>,
  response: NodeResponse,
): Record<string, string | string[]> {
  const merged: Record<string, string | string[]> = {};
  for (const [name, value] of Object.entries(headers)) {
    const earlier = [response.getHeader(name) ?? []].flat().map(String);
    if (name === COOKIE) merged[name] = [...earlier, ...value.split("\n")];
    else if (name === "vary") merged[name] = joinedVary([...earlier, value]);
    else if (earlier.length === 0 || OF_THIS_ANSWER.test(name)) {
      merged[name] = value;
    }
  }
  return merged;
}

function joinedVary(values: string[]): string {
  const fields = values.flatMap((value) => value.split(",")).map((field) =>
    field.trim()
  );
  const isFirst = (field: string, i: number) =>
    fields.findIndex((each) => each.toLowerCase() === field.toLowerCase()) ===
      i;
  return fields.includes("*") ? "*" : fields.filter(isFirst).join(", ");
}

function fail(error: unknown, response: NodeResponse): void {
  console.error(error);
  response.writeHead(500, { "content-length": "0" });
  response.end();
}
