// The name that a request's recording has. Stored recordings depend on every
// detail here, in this folder and in `mask/`: a change makes them miss.

import { fromUtf8, toBytes } from "../../format/text.ts";
import { digest } from "../../platform/digest.ts";
import { cookiesOf, type OnSecret } from "../mask/fields.ts";
import { JWT } from "../mask/jwt.ts";
import { MASK, type Mask } from "../mask/mask.ts";
import type { Masker } from "../mask/masker.ts";
import { isDistinctive, isSureSecret } from "../mask/names.ts";
import {
  SecretSet,
  secretsInHeaders,
  secretsInUrl,
} from "../mask/secret_set.ts";
import { decode } from "../mask/spellings.ts";
import type { RecordOptions } from "../options.ts";
import type { Outgoing } from "../request.ts";
import type { Style } from "../style.ts";
import { bodyAsTyped, describeBody } from "./body.ts";
import { type Field, formFields, jsonFields, maskedField } from "./fields.ts";

/** A request, as a tape knows it. */
export interface Key {
  /** The name of its first recording. */
  name: string;
  /** Its body, as that recording tells it. */
  body?: string;
}

export interface KeyRules {
  options: RecordOptions;
  style: Style;
  masker: Masker;
}

/** How much of a request's body its entry keeps, to explain a miss. */
const MOST_KEPT = 20_000;

export async function keyOf(
  request: Outgoing,
  mask: Mask,
  { options, style, masker }: KeyRules,
): Promise<Key> {
  const own = new SecretSet();
  function note(secret: string, isSure: boolean): void {
    if (mask === masker.mask) masker.noteSent(secret, isSure);
    if (isDistinctive(secret)) own.add(secret);
  }
  const sent = (secret: string) => note(secret, true);
  const found: OnSecret = (secret, name) =>
    note(secret, isSureSecret(secret, name, true));
  // Headers first: what they hold was sent as a credential, wherever else it stands.
  secretsInHeaders(request, mask, options.cookies ?? []).forEach(sent);
  secretsInUrl(request.url, mask).forEach(sent);
  const described = style.matchesFields && request.body?.length
    ? await describeBody(request, options, mask, found)
    : undefined;

  const hide = (text: string) =>
    style.followsSecrets ? masker.hideIssued(own.mask(text)) : text;
  // A token is fresh in each run, or on replay has lost its signature.
  const finish = (text: string) =>
    mask.isFirstRelease ? text : text.replace(JWT, MASK);
  const url = urlToMatch(request.url, options, style);
  const address = style.matchesFields
    ? url.origin + hide(url.pathname + url.search)
    : url.href;
  const chosen = options.postParams || options.cookies
    ? hide(await chosenFields(request, options, mask))
    : "";
  const line = style.prefix +
    finish(`${request.method} ${mask.text(address)}${chosen}`).normalize();
  if (!style.matchesBody || !request.body?.length) return { name: line };

  const body = described && finish(mask.text(hide(described)));
  const counted = body
    ? toBytes(body)
    : await bodyAsTyped(request, options, mask);
  return {
    name: `${line} Body:${await digest(counted, 16)}`,
    body: body?.slice(0, MOST_KEPT),
  };
}

/** A URL without what the tape ignores. Parameters of one name keep their order. */
function urlToMatch(
  url: URL,
  { ignoreParams = [], ignorePort }: RecordOptions,
  { matchesFields }: Style,
): URL {
  const touchesQuery = ignoreParams.length > 0 || (matchesFields && url.search);
  if (!ignorePort && !touchesQuery) return url;
  const result = new URL(url);
  if (ignorePort) result.port = "";
  if (!touchesQuery) return result;

  const nameOf = (pair: string) => pair.split("=")[0];
  const pairs = url.search.slice(1).split("&")
    .filter((pair) =>
      !ignoreParams.includes(decode(nameOf(pair).replaceAll("+", " ")))
    );
  if (matchesFields) {
    pairs.sort((a, b) =>
      Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b))
    );
  }
  result.search = pairs.join("&");
  return result;
}

/** What `postParams` and `cookies` add to a key. */
async function chosenFields(
  request: Outgoing,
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
      .map((field) => maskedField(field, mask).map(encode).join("="));
    return pairs.length > 0 ? ` ${label}:${pairs.join(",")}` : "";
  }
  const posted = postParams.length > 0
    ? await formFields(request) ?? jsonFields(request, mask)
    : [];
  const sent = cookiesOf(request).map((
    [name, value],
  ): Field => [name, mask.isSecretName(name) && value ? MASK : value]);
  return part("Post", postParams, posted) + part("Cookie", cookies, sent);
}

/** Encodes what would blur where a value ends, or cannot be in a name. */
function encode(text: string): string {
  return fromUtf8(toBytes(text)).replace(/[%,#\p{Cc}]/gu, encodeURIComponent);
}
