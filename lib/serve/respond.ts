// Content coding, conditions and ranges, after RFC 9110.

import type { Asset } from "./asset.ts";

export function respond(request: Request, asset: Asset): Response {
  const asked = request.headers;
  const isHead = request.method === "HEAD";
  const { identity } = asset;

  // Ranges count the bytes of the file itself, so they are never sent as gzip.
  const wanted = isHead ? null : asked.get("range");
  const isCurrent = wanted &&
    (asked.get("if-range") ?? identity.headers.etag) === identity.headers.etag;
  const range = isCurrent
    ? parseRange(wanted, identity.bytes.length)
    : undefined;
  const { bytes, headers } =
    asset.gzip && !range && acceptsGzip(asked.get("accept-encoding"))
      ? asset.gzip
      : identity;

  if (matches(asked.get("if-none-match"), headers.etag)) {
    const { etag, vary } = headers;
    return new Response(null, {
      status: 304,
      headers: vary ? { etag, vary } : { etag },
    });
  }
  if (isHead) {
    return new Response(null, {
      headers: { ...headers, "content-length": String(bytes.length) },
    });
  }
  if (!range) return new Response(bytes, { headers });

  const [start, end] = range;
  const span = start < end ? `${start}-${end - 1}` : "*";
  return new Response(start < end ? bytes.subarray(start, end) : null, {
    status: start < end ? 206 : 416,
    headers: { ...headers, "content-range": `bytes ${span}/${bytes.length}` },
  });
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

function matches(header: string | null, etag: string): boolean {
  return header !== null &&
    header.split(",").some((tag) =>
      ["*", etag, `W/${etag}`].includes(tag.trim())
    );
}

function acceptsGzip(header: string | null): boolean {
  const weights = new Map(
    header?.toLowerCase().split(",").map((item) => {
      const [coding, weight = "q=1"] = item.split(";").map((part) =>
        part.trim()
      );
      return [coding, Number(weight.slice("q=".length))];
    }),
  );
  return (weights.get("gzip") ?? weights.get("x-gzip") ?? weights.get("*") ??
    0) > 0;
}
