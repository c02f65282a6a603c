// One request on the wire, and the request that a redirect leads to.

import type { Bytes } from "../format/text.ts";

export interface Hop {
  method: string;
  url: URL;
  headers: Headers;
  body?: Bytes;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const BODY_HEADERS = [
  "content-encoding",
  "content-language",
  "content-length",
  "content-location",
  "content-type",
];
const CREDENTIALS = ["authorization", "cookie", "host", "proxy-authorization"];

export function isRedirect({ status }: Response): boolean {
  return REDIRECTS.includes(status);
}

/** The next hop, by the rules of the Fetch standard's HTTP-redirect fetch. */
export function nextHop(hop: Hop, status: number, location: string): Hop {
  // A header's characters are bytes, which a URL would encode as UTF-8 again.
  const ascii = location.replace(
    /[\x80-\xff]/g,
    (char) => "%" + char.charCodeAt(0).toString(16).toUpperCase(),
  );
  const url = new URL(ascii, hop.url);
  if (!/^https?:$/.test(url.protocol)) {
    throw new TypeError(`Cannot follow a redirect to ${url}: it is not HTTP`);
  }
  url.hash = "";

  const headers = new Headers(hop.headers);
  const becomesGet = status === 303
    ? hop.method !== "GET" && hop.method !== "HEAD"
    : status <= 302 && hop.method === "POST";
  if (becomesGet) BODY_HEADERS.forEach((name) => headers.delete(name));
  if (url.origin !== hop.url.origin) {
    CREDENTIALS.forEach((name) => headers.delete(name));
  }
  return becomesGet
    ? { method: "GET", url, headers }
    : { ...hop, url, headers };
}
