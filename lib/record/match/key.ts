// The name that a request's recording has. Stored recordings depend on every
// detail here, in `fields.ts`, `describe.ts` and `mask.ts`: a change makes them miss.

import { fromUtf8, toBytes } from "../../format/text.ts";
import { digest } from "../../platform/digest.ts";
import { toBinary } from "../store/binary.ts";
import { cookiesOf, type Field, formFields, jsonFields } from "./fields.ts";
import type { Outgoing } from "../request.ts";
import { decode, MASK, type Mask } from "../mask/mask.ts";
import type { RecordOptions } from "../options.ts";

/** The key of a request on a tape with no name. */
export async function plainKey(
  outgoing: Outgoing,
  options: RecordOptions,
  mask: Mask,
): Promise<string> {
  const url = mask.text(urlToMatch(outgoing.url, options).href);
  let key = `${outgoing.method} ${url}${await chosenFields(
    outgoing,
    options,
    mask,
  )}`;
  if (options.matchBody && outgoing.body?.length) {
    key += ` Body:${await digest(
      await bodyToMatch(outgoing, options, mask),
      16,
    )}`;
  }
  return key.normalize();
}

/** A URL without what the tape ignores. */
export function urlToMatch(
  url: URL,
  { ignoreParams = [], ignorePort }: RecordOptions,
): URL {
  if (!ignorePort && ignoreParams.length === 0) return url;
  const result = new URL(url);
  if (ignorePort) result.port = "";
  if (ignoreParams.length === 0) return result;
  const nameOf = (pair: string) =>
    decode(pair.split("=")[0].replaceAll("+", " "));
  result.search = url.search.slice(1).split("&")
    .filter((pair) => !ignoreParams.includes(nameOf(pair))).join("&");
  return result;
}

/** What `postParams` and `cookies` add to a key. */
export async function chosenFields(
  outgoing: Outgoing,
  { postParams = [], cookies = [] }: RecordOptions,
  mask: Mask,
): Promise<string> {
  function part(
    label: string,
    names: readonly string[],
    fields: Field[],
  ): string {
    const pairs = names
      .flatMap((wanted) => fields.filter(([name]) => name === wanted))
      .map((field) => masked(field, mask).map(encode).join("="));
    return pairs.length > 0 ? ` ${label}:${pairs.join(",")}` : "";
  }
  const posted = postParams.length > 0
    ? await formFields(outgoing) ?? jsonFields(outgoing, mask)
    : [];
  return part("Post", postParams, posted) +
    part("Cookie", cookies, cookies.length > 0 ? cookiesOf(outgoing) : []);
}

function masked([name, value]: Field, mask: Mask): string[] {
  return [name, mask.isSecretName(name) && value ? MASK : mask.secrets(value)];
}

async function bodyToMatch(
  outgoing: Outgoing,
  { ignoreParams = [] }: RecordOptions,
  mask: Mask,
) {
  // A form counts by its fields, since its boundary changes at every call.
  const fields = (await formFields(outgoing))
    ?.filter(([name]) => !ignoreParams.includes(name))
    .map((field) => {
      const [, , file] = field;
      return [...masked(field, mask), file && toBinary(mask.bytes(file))];
    });
  if (fields) return toBytes(JSON.stringify(fields));
  const json = ignoreParams.length > 0 &&
    canonicalJson(fromUtf8(outgoing.body!), ignoreParams);
  return mask.bytes(json ? toBytes(json) : outgoing.body!);
}

/** A string, or a number with more digits than a double holds. */
const STRING_OR_LONG_NUMBER =
  /"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]{16,}(?:[eE][+-]?\d+)?/g;

/** JSON on one line, with sorted keys and without the ignored. Undefined if it is no JSON. */
export function canonicalJson(
  text: string,
  ignored: readonly string[],
): string | undefined {
  // As strings, so that two long ids do not round to one.
  const exact = text.replace(
    STRING_OR_LONG_NUMBER,
    (token) => token[0] === '"' ? token : `"${token}n"`,
  );
  try {
    return JSON.stringify(JSON.parse(exact, (_, value) => {
      if (Object(value) !== value || Array.isArray(value)) return value;
      const keys = Object.keys(value).filter((key) => !ignored.includes(key))
        .sort();
      return Object.fromEntries(keys.map((key) => [key, value[key]]));
    }));
  } catch {
    return undefined;
  }
}

/** The name of a key's nth recording. */
export function numbered(key: string, n: number): string {
  return n === 1 ? key : `${key} #${n}`;
}

/** Encodes what would blur where a value ends, or cannot be in a name. */
function encode(text: string): string {
  return fromUtf8(toBytes(text)).replace(/[%,#\p{Cc}]/gu, encodeURIComponent);
}
