// Content coding, conditions and ranges, after RFC 9110.

import type { Asset, Representation } from "./asset.ts";
import type { Answer, Question } from "./exchange.ts";
import { prefersCoding } from "./negotiate.ts";

/** Answers without an entry. */
export type Refuse = (
  request: Question,
  status: number,
  text: string,
  headers?: Record<string, string>,
) => Answer;

/** The headers that describe a body, which a 304 leaves out. */
const ABOUT_BODY =
  /^(content-(type|encoding|language)|x-content-type-options|accept-ranges)$/;

export function respond(
  request: Question,
  asset: Asset,
  refuse: Refuse,
): Answer {
  const asked = request.headers;
  const { identity } = asset;

  // Ranges count the bytes of the file itself, so they are never compressed.
  const wanted = request.method === "HEAD" ? null : asked.get("range");
  const isCurrent = wanted &&
    (asked.get("if-range") ?? identity.headers.etag) === identity.headers.etag;
  const range = isCurrent
    ? parseRange(wanted, identity.bytes.length)
    : undefined;
  const chosen = range ? identity : choose(asked, asset);
  const { bytes, headers } = chosen;

  const mustMatch = asked.get("if-match");
  if (mustMatch !== null && !lists(mustMatch, [headers.etag])) {
    return refuse(request, 412, "Precondition Failed");
  }
  const mustDiffer = asked.get("if-none-match");
  if (
    mustDiffer !== null &&
    lists(mustDiffer, [headers.etag, `W/${headers.etag}`])
  ) {
    const kept = Object.entries(headers).filter(([name]) =>
      !ABOUT_BODY.test(name)
    );
    return { status: 304, headers: Object.fromEntries(kept), body: null };
  }
  if (!range) return whole(request, chosen);

  const [start, end] = range;
  if (start < end) {
    return {
      status: 206,
      body: bytes.subarray(start, end),
      headers: {
        ...headers,
        "content-range": `bytes ${start}-${end - 1}/${bytes.length}`,
      },
    };
  }
  const fresh = headers["cache-control"] && { "cache-control": "no-cache" };
  return {
    status: 416,
    body: null,
    headers: {
      ...headers,
      ...fresh,
      "content-range": `bytes */${bytes.length}`,
    },
  };
}

/** An entry as the page of a 404, to which conditions and ranges do not apply. */
export function respondNotFound(request: Question, asset: Asset): Answer {
  const chosen = choose(request.headers, asset);
  const { etag: _etag, "accept-ranges": _ranges, ...headers } = chosen.headers;
  return whole(request, {
    status: 404,
    headers,
    bytes: chosen.bytes,
    body: chosen.body,
  });
}

function choose(
  asked: Question["headers"],
  { identity, compressed, gzipped }: Asset,
): Representation {
  if (!compressed) return identity;
  const accepted = asked.get("accept-encoding");
  if (prefersCoding(accepted, compressed.headers["content-encoding"])) {
    return compressed;
  }
  // Browsers offer Brotli only over HTTPS and to localhost.
  return gzipped && prefersCoding(accepted, "gzip") ? gzipped() : identity;
}

function whole({ method }: Question, chosen: Representation): Answer {
  if (method !== "HEAD") return chosen;
  const { status, headers, bytes } = chosen;
  return {
    status,
    headers: { ...headers, "content-length": String(bytes.length) },
    body: null,
  };
}

function lists(header: string, tags: string[]): boolean {
  return header.split(",").some((tag) => ["*", ...tags].includes(tag.trim()));
}

/** One range as offsets, empty if nothing is in it. Undefined means send it all. */
function parseRange(
  header: string,
  size: number,
): [number, number] | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(header) ?? [];
  if (!first && !last) return undefined;
  if (!first) return [Math.max(0, size - Number(last)), size];
  if (!last) return [Number(first), size];
  if (Number(last) < Number(first)) return undefined;
  return [Number(first), Math.min(size, Number(last) + 1)];
}
