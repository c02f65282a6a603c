// Content coding, conditions and ranges, after RFC 9110.

import type { Asset, Representation } from "./asset.ts";
import { prefersCoding } from "./negotiate.ts";

/** Answers without an entry. */
export type Refuse = (
  request: Request,
  status: number,
  text: string,
  headers?: Record<string, string>,
) => Response;

/** The headers that describe a body, which a 304 leaves out. */
const ABOUT_BODY =
  /^(content-(type|encoding|language)|x-content-type-options|accept-ranges)$/;

export function respond(
  request: Request,
  asset: Asset,
  refuse: Refuse,
): Response {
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
    return new Response(null, { status: 304, headers: kept });
  }
  if (!range) return whole(request, chosen, 200);

  const [start, end] = range;
  if (start < end) {
    return new Response(bytes.subarray(start, end), {
      status: 206,
      headers: {
        ...headers,
        "content-range": `bytes ${start}-${end - 1}/${bytes.length}`,
      },
    });
  }
  const fresh = headers["cache-control"] && { "cache-control": "no-cache" };
  return new Response(null, {
    status: 416,
    headers: {
      ...headers,
      ...fresh,
      "content-range": `bytes */${bytes.length}`,
    },
  });
}

/** An entry as the page of a 404, to which conditions and ranges do not apply. */
export function respondNotFound(request: Request, asset: Asset): Response {
  const chosen = choose(request.headers, asset);
  const { etag: _etag, "accept-ranges": _ranges, ...headers } = chosen.headers;
  return whole(request, { ...chosen, headers }, 404);
}

function choose(
  asked: Headers,
  { identity, compressed }: Asset,
): Representation {
  const isWelcome = compressed &&
    prefersCoding(
      asked.get("accept-encoding"),
      compressed.headers["content-encoding"],
    );
  return isWelcome ? compressed : identity;
}

function whole(
  { method }: Request,
  { bytes, ascii, headers }: Representation,
  status: number,
): Response {
  if (method !== "HEAD") {
    return new Response(ascii ?? bytes, { status, headers });
  }
  return new Response(null, {
    status,
    headers: { ...headers, "content-length": String(bytes.length) },
  });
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
