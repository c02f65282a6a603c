// A recording as it may be stored.

import {
  type Bytes,
  exactText,
  sameBytes,
  toBytes,
} from "../../format/text.ts";
import { CHECKSUM, STANDARD } from "../catch/headers.ts";
import { withTrueLength } from "../catch/response.ts";
import type { RecordOptions } from "../options.ts";
import type { Outgoing } from "../request.ts";
import { fromBinary, toBinary } from "../store/binary.ts";
import type { Recording } from "../store/message.ts";
import type { Style } from "../style.ts";
import {
  LOOKS_LIKE_FORM,
  maskElements,
  maskForm,
  maskJsonFields,
  maskUrls,
  type OnSecret,
} from "./fields.ts";
import { JWT } from "./jwt.ts";
import { MASK, type Mask } from "./mask.ts";
import { holds, type Masker } from "./masker.ts";
import { isSureSecret } from "./names.ts";
import { maskPieces } from "./pieces.ts";
import { LONG_COOKIE } from "./secret_set.ts";

/** `name=value` at the start of a Set-Cookie, or a value with no name. */
const COOKIE_VALUE = /^(?:([^;=]*)=([^;]+)|[^;=]+(?=;|$))/;

export function maskResponse(
  recording: Recording,
  request: Outgoing,
  masker: Masker,
  style: Style,
  { cookies = [] }: RecordOptions,
): Recording {
  const mask = masker.mask.withSecretsOf(request.url);
  const hide = (text: string) =>
    mask.secrets(style.followsSecrets ? masker.hideAll(text) : text);
  const joined = { ...recording, body: withoutPieces(recording.body, hide) };
  const followed = style.followsSecrets
    ? withoutFollowed(joined, request, masker, cookies)
    : joined;
  // A cookie that is part of keys must come back as it was, to match on replay.
  const maskCookie = (pair: string, name = "", value = "") =>
    cookies.includes(name.trim()) && !mask.isSecretName(name)
      ? pair
      : `${name && name + "="}${mask.standIn(value)}`;
  function maskHeader(name: string, value: string): string {
    if (name === "set-cookie") return value.replace(COOKIE_VALUE, maskCookie);
    return mask.isSecretName(name) && !STANDARD.test(name)
      ? mask.standIn(value)
      : value;
  }

  const body = mask.bytes(followed.body);
  // A client would refuse a masked body that fails its checksum.
  const isIntact = body === recording.body || sameBytes(body, recording.body);
  return withTrueLength({
    ...recording,
    statusText: mask.text(followed.statusText),
    headers: followed.headers.filter(([name]) =>
      isIntact || !CHECKSUM.test(name)
    )
      .map(([name, value]) => [name, mask.text(maskHeader(name, value))]),
    body,
    wire: isIntact ? recording.wire : undefined,
  }, request.method);
}

/** Events, lines of JSON, a list of chunks, or a model's tokens. */
const COMES_IN_PIECES = /^data:|\}\s*^\{|^\s*\[\s*\{|"tokens?"\s*:/m;

function withoutPieces(body: Bytes, hide: (text: string) => string): Bytes {
  const text = exactText(body);
  if (!text || !COMES_IN_PIECES.test(text)) return body;
  const masked = maskPieces(text, hide);
  return masked === text ? body : toBytes(masked);
}

/** Finds what a response issues, and masks that and what the tape has seen before. */
function withoutFollowed(
  recording: Recording,
  request: Outgoing,
  masker: Masker,
  cookies: readonly string[],
): Recording {
  const { mask } = masker;
  const found: OnSecret = (secret, name) => {
    if (secret !== MASK && isSureSecret(secret, name, false)) {
      masker.noteIssued(secret, request);
    }
  };
  function maskAnyText(text: string): string {
    const unsigned = !text.includes("eyJ")
      ? text
      : text.replace(JWT, (token) => {
        found(token);
        return mask.standIn(token);
      });
    return /[?#@]/.test(text)
      ? maskUrls(unsigned, mask, found, (value) => holds(request, value))
      : unsigned;
  }

  const headers = recording.headers.map(([name, value]): [string, string] => {
    const cookie = name === "set-cookie" && /^([^=]*)=([^;]*)/.exec(value);
    if (mask.isSecretName(name)) found(value, name);
    if (
      cookie && cookie[2].length >= LONG_COOKIE && !cookies.includes(cookie[1])
    ) found(cookie[2], name);
    return [name, maskAnyText(value)];
  });
  const hide = (text: string) => masker.hideAll(text);
  const body = maskBody(
    recording,
    mask,
    found,
    (text) => hide(maskAnyText(text)),
    hide,
  );
  // These never repeat a secret, and a short one could match by chance.
  const isFixed = (name: string) =>
    /^(content-(?!location|disposition)|date$)/.test(name);
  return {
    ...recording,
    statusText: hide(recording.statusText),
    headers: headers.map((
      [name, value],
    ) => [name, isFixed(name) ? value : hide(value)]),
    body,
  };
}

function maskBody(
  { headers, body }: Recording,
  mask: Mask,
  found: OnSecret,
  inText: (text: string) => string,
  inBinary: (text: string) => string,
): Bytes {
  const text = exactText(body);
  if (text === undefined) return fromBinary(inBinary(toBinary(body)));
  const type = headers.find(([name]) => name === "content-type")?.[1] ?? "";
  let masked = text;
  if (/json|event-stream/i.test(type) || /^\ufeff?\s*[[{]/.test(text)) {
    masked = maskJsonFields(text, mask, found);
  } else if (/form-urlencoded/i.test(type) || LOOKS_LIKE_FORM.test(text)) {
    masked = maskForm(text, mask, found);
  } else if (!/html/i.test(type) && /^\ufeff?\s*</.test(text)) {
    masked = maskElements(text, mask, found);
  }
  masked = inText(masked);
  return masked === text ? body : toBytes(masked);
}
