// One request on the wire, and the request that a redirect leads to.

import type { Bytes } from "../format/text.ts";

export interface Outgoing {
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

/** The next request, by the rules of the Fetch standard's HTTP-redirect fetch. */
export function redirected(
  outgoing: Outgoing,
  status: number,
  location: string,
): Outgoing {
  // A header's characters are bytes, which a URL would encode as UTF-8 again.
  const ascii = location.replace(
    /[\x80-\xff]/g,
    (char) => "%" + char.charCodeAt(0).toString(16).toUpperCase(),
  );
  const url = new URL(ascii, outgoing.url);
  if (!/^https?:$/.test(url.protocol)) {
    throw new TypeError(`Cannot follow a redirect to ${url}: it is not HTTP`);
  }
  url.hash = "";

  const headers = new Headers(outgoing.headers);
  const becomesGet = status === 303
    ? outgoing.method !== "GET" && outgoing.method !== "HEAD"
    : status <= 302 && outgoing.method === "POST";
  if (becomesGet) BODY_HEADERS.forEach((name) => headers.delete(name));
  if (url.origin !== outgoing.url.origin) {
    CREDENTIALS.forEach((name) => headers.delete(name));
  }
  return becomesGet
    ? { method: "GET", url, headers }
    : { ...outgoing, url, headers };
}
