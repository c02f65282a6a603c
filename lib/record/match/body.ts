// A request as a named tape matches it: the same text whatever the order of
// its fields, or the values of its secrets.

import { exactText } from "../../format/text.ts";
import { digest } from "../../platform/digest.ts";
import { formFields } from "./fields.ts";
import type { Outgoing } from "../request.ts";
import { maskJson } from "../mask/json.ts";
import { canonicalJson, urlToMatch } from "./key.ts";
import { MASK, type Mask } from "../mask/mask.ts";
import type { RecordOptions } from "../options.ts";

/** A form that was sent or answered without saying that it is one. */
export const LOOKS_LIKE_FORM =
  /^[\w.%[\]-]+=[^\s&]*(&[\w.%[\]-]+=[^\s&]*)*\s*$/;

/** Masks the secret fields of a form. `found` hears of each value. */
export function maskForm(
  text: string,
  mask: Mask,
  found: (secret: string) => void,
): string {
  return text.replace(/(?<=^|&)([^=&]+)=([^&\s]+)/g, (pair, name) => {
    if (!mask.isSecretName(name)) return pair;
    for (const [, value] of new URLSearchParams(pair)) found(value);
    return `${name}=${MASK}`;
  });
}

/** The URL with its parameters sorted. Those of one name keep their order. */
export function describeUrl(url: URL, options: RecordOptions): URL {
  if (!url.search) return urlToMatch(url, options);
  const result = new URL(urlToMatch(url, options));
  const nameOf = (pair: string) => pair.split("=")[0];
  result.search = result.search.slice(1).split("&").sort((a, b) =>
    compare(nameOf(a), nameOf(b))
  ).join("&");
  return result;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** One line: JSON, or `form {…}`, `text "…"` or `bytes …`. `found` hears of each secret. */
export async function describeBody(
  outgoing: Outgoing,
  { ignoreParams = [] }: RecordOptions,
  mask: Mask,
  found: (secret: string) => void,
): Promise<string | undefined> {
  if (!outgoing.body?.length) return undefined;
  const describeBytes = async (bytes: Uint8Array<ArrayBuffer>) =>
    `${bytes.length} ${await digest(mask.bytes(bytes), 16)}`;
  const text = exactText(outgoing.body);
  const toJson = (text: string) => canonicalJson(text, ignoreParams);

  // First, because curl and its like send JSON under a form's content type.
  if (text !== undefined && toJson(text)) {
    return toJson(maskJson(text, mask, found, true));
  }

  const fields = await formFields(outgoing);
  if (fields) {
    const form: Record<string, string[]> = Object.create(null);
    for (const [name, value, file] of fields) {
      (form[name] ??= []).push(
        file ? `file ${value} ${await describeBytes(file)}` : value,
      );
    }
    const json = JSON.stringify(
      form,
      (_, value) =>
        Array.isArray(value) && value.length === 1 ? value[0] : value,
    );
    return `form ${toJson(maskJson(json, mask, found))}`;
  }

  if (text === undefined) return `bytes ${await describeBytes(outgoing.body)}`;
  const masked = LOOKS_LIKE_FORM.test(text)
    ? maskForm(text, mask, found)
    : maskElements(maskJson(text, mask, found), mask, found);
  return `text ${JSON.stringify(masked)}`;
}

/** Masks the text of XML elements such as `<password>`. */
function maskElements(
  text: string,
  mask: Mask,
  found: (secret: string) => void,
): string {
  return text.replace(
    /(<(?:\w+:)?([\w-]+)(?: [^<>]*)?>)([^<]+)/g,
    (element, tag, name, value) => {
      if (!mask.isSecretName(name) || !value.trim()) return element;
      found(value.trim());
      return tag + MASK;
    },
  );
}
