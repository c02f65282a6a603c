// Masks the named values in a body: of JSON, a form, XML, and the URLs in any text.

import type { Outgoing } from "../request.ts";
import { maskJson } from "./json.ts";
import { MASK, type Mask } from "./mask.ts";
import { decode } from "./spellings.ts";

/** Hears of each value that is masked. `name` is that of its field, if the name itself says that it is secret. */
export type OnSecret = (secret: string, name?: string) => void;

/** A form that was sent or answered without saying that it is one. */
export const LOOKS_LIKE_FORM =
  /^[\w.%[\]-]+=[^\s&]*(&[\w.%[\]-]+=[^\s&]*)*\s*$/;

const MOMENT = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-][\d:]+)?$/;

/** Numbers are masked only with `numbers`, since a client could not read the mask where it expects one. */
export function maskJsonFields(
  text: string,
  mask: Mask,
  found: OnSecret,
  numbers = false,
): string {
  return maskJson(text, {
    isSecretName: (name) => mask.isSecretName(name),
    replace(name, value, isInSecret) {
      if (typeof value === "number") {
        return numbers && (isInSecret || mask.isSecret(name, value))
          ? MASK
          : undefined;
      }
      // A client parses when its credentials expire.
      const isSecret =
        (isInSecret && (mask.isFirstRelease || !MOMENT.test(value))) ||
        mask.isSecret(name, value, text);
      if (!isSecret) return undefined;
      found(value, mask.isSecretName(name) ? name : undefined);
      return mask.standIn(value);
    },
  });
}

export function maskForm(text: string, mask: Mask, found: OnSecret): string {
  return text.replace(/(?<=^|&)([^=&]+)=([^&\s]+)/g, (pair, name) => {
    const [[, value]] = new URLSearchParams(pair);
    if (!mask.isSecret(name, value, text)) return pair;
    found(value, name);
    return `${name}=${mask.standIn(value)}`;
  });
}

/** Masks the text of elements such as `<password>`. */
export function maskElements(
  text: string,
  mask: Mask,
  found: OnSecret,
): string {
  const element = mask.isFirstRelease
    ? /(<(?:\w+:)?([\w-]+)(?: [^<>]*)?>)([^<]+)/g
    : /(<(?:\w+:)?([\w-]+)(?: [^<>]*)?(?<!\/)>(?:\s*<!\[CDATA\[)?)((?:(?!\]\]>)[^<])+)/g;
  return text.replace(element, (whole, tag, name, content) => {
    const value = content.trim();
    if (!value || !mask.isSecret(name, value)) return whole;
    found(value, name);
    return tag + mask.standIn(value);
  });
}

/** A URL, or a path in quotes, that has a query, a fragment or a user. JSON may have escaped its slashes. */
const URL_IN_TEXT =
  /(?:\b[a-z][a-z\d+]{1,11}:(?=\\?\/)|(?<=^|["'(<])\\?\/)[^\s"'<>?#@]{0,2000}[?#@][^\s"'<>]+/g;
const PARAMETER =
  /(?<=[?&#;]|\\u0026)([\w.%-]+)(=|\\u003d)((?:[^&#\\),;{$]|\\\/|\\u003d)(?:[^&#\\)]|\\\/|\\u003d)*)/gi;
const PASSWORD = /(?<=^[a-z\d+]+:\\?\/\\?\/[^/:@]*:)[^/?#]+(?=@)/;

/** `isOwn` tells a value that the client chose, and that a response only repeats. */
export function maskUrls(
  text: string,
  mask: Mask,
  found: OnSecret,
  isOwn: (value: string) => boolean,
): string {
  function hide(typed: string, name?: string): string {
    const value = decode(
      typed.replaceAll("\\/", "/").replace(/\\u003d/gi, "="),
    );
    found(value, name);
    return mask.standIn(value);
  }
  return text.replace(
    URL_IN_TEXT,
    (url) =>
      url.replace(PASSWORD, (typed) => hide(typed)).replace(
        PARAMETER,
        (pair, name, equals, value) => {
          // In a link that a server hands out, a token is one, however short.
          const isHandedOut = name === "token" && mask.isSecretName(name) &&
            !isOwn(value);
          return isHandedOut || mask.isSecret(name, decode(value), url)
            ? name + equals + hide(value, name)
            : pair;
        },
      ),
  );
}

export function cookiesOf(
  { headers }: Outgoing,
): [name: string, value: string][] {
  const pairs = (headers.get("cookie") ?? "").matchAll(
    /([^\s;=]+)\s*=([^;]*)/g,
  );
  return Array.from(pairs, ([, name, value]) => [name, value.trim()]);
}
