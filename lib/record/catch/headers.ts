// Which of a response's headers a recording keeps.

import type { RecordOptions } from "../options.ts";
import { OWN_HEADERS } from "../store/message.ts";
import type { Style } from "../style.ts";

const anyOf = (...patterns: string[]) =>
  new RegExp(`^(${patterns.join("|")})$`);

export const STANDARD = anyOf(
  "(accept|access-control|content|cross-origin)-.*",
  "age|allow|cache-control|date|deprecation|etag|expires|last-modified",
  "link|location|permissions-policy|pragma|preference-applied",
  "(proxy|www)-authenticate|ratelimit.*|referrer-policy|refresh|retry-after",
  "server|set-cookie|strict-transport-security|sunset|vary|via|warning",
  "x-content-type-options|x-frame-options",
);

/** They tell of the connection, or of the way that one request took, and would change at every refresh. */
const NOISE = anyOf(
  "(proxy-)?connection|keep-alive|upgrade|trailer|alt-svc|nel|report-to|reporting-endpoints|expect-ct",
  ".*(request|correlation|trace|span)-?id|traceparent|tracestate|traceresponse|x-b3-.*|x-cloud-trace-context",
  "server-timing|x-(runtime|response-time|timer|powered-by|served-by|cache(-hits|-status)?|varnish)|.*-processing-ms",
  "cf-.*|x-(amz-cf|envoy|fastly|vercel|azure)-.*|x-amz-id-2",
);

/** They vouch for a body's very bytes. */
export const CHECKSUM = anyOf(
  "x-amz-(checksum-.*|crc32)|x-goog-hash|(x-ms-blob-)?content-md5|(content-|repr-)?digest",
);

export function isKept(
  name: string,
  style: Style,
  { responseHeaders: more = [] }: RecordOptions,
): boolean {
  if (name === "transfer-encoding" || OWN_HEADERS.includes(name)) return false;
  return STANDARD.test(name) ||
    (style.keepsAnswerHeaders && !NOISE.test(name)) ||
    more === "all" || more.some((each) => each.toLowerCase() === name);
}
