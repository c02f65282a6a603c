// A request and its answer as plain data. `Request` and `Response` are slow on
// Node, and the middleware needs neither.

import type { Bytes } from "../format/text.ts";
import { CLONES_CHEAPLY } from "../platform/fetch.ts";

/** What is looked at of a request. A `Request` is one. */
export interface Question {
  method: string;
  url: string;
  headers: { get(name: string): string | null };
}

export const COOKIE = "set-cookie";

export interface Answer {
  status: number;
  /** Cookies cannot share a header, so each has a line of that value. */
  headers: Record<string, string>;
  /** A string is ASCII. */
  body: Bytes | string | null;
  /** The same as bytes, if those are at hand. */
  bytes?: Bytes;
  /** Whether this very answer is given again and again. */
  isReused?: boolean;
  /** For one that is, the response that the others are clones of. */
  model?: Response;
}

/** With `passes`, it gives undefined in place of a 404 or a 405. */
export type Answerer = (
  question: Question,
  passes: boolean,
) => Answer | undefined | Promise<Answer | undefined>;

/** The key under which a handler has its answerer. Every copy of Inlay has the same. */
export const ANSWERER: unique symbol = Symbol.for("inlay.answerer");

export function toResponse(answer: Answer): Response {
  const { status, body } = answer;
  const headers = !answer.headers[COOKIE]
    ? answer.headers
    : Object.entries(answer.headers)
      .flatMap(([name, value]) =>
        value.split("\n").map((line): [string, string] => [name, line])
      );
  if (!answer.isReused || !CLONES_CHEAPLY || typeof body !== "string") {
    return new Response(body, { status, headers });
  }
  return (answer.model ??= new Response(body, { status, headers })).clone();
}
