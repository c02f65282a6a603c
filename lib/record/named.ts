// The rules of a tape that has a name.

import { quote } from "../error.ts";
import { closest } from "../files/missing.ts";
import { type Bytes, exactText, fromUtf8, toBytes } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { fromBinary, toBinary } from "./store/binary.ts";
import { redacted } from "./catch/capture.ts";
import {
  describeBody,
  describeUrl,
  LOOKS_LIKE_FORM,
  maskForm,
} from "./match/body.ts";
import { differences, listed } from "./match/difference.ts";
import type { Outgoing } from "./request.ts";
import { maskJson } from "./mask/json.ts";
import { chosenFields } from "./match/key.ts";
import { LONG_COOKIE, SecretSet, secretsSent } from "./mask/secret_set.ts";
import { isDistinctive, type Mask } from "./mask/mask.ts";
import { readMessage, type Recording } from "./store/message.ts";
import type { RecordOptions } from "./options.ts";
import { pointAt, type Rules } from "./rules.ts";

/** How much of a request's body its entry keeps, to explain a miss. */
const MOST_KEPT = 20_000;

/** A login on one tape may give the token that the next one sends. */
const issuedToAnyTape = new SecretSet();

export function namedRules(options: RecordOptions, ownMask: Mask): Rules {
  const {
    name,
    cookies = [],
    postParams = [],
    matchBody = postParams.length === 0,
  } = options;
  const label = fromUtf8(toBytes(name!)).replace(
    /[%\]\p{Cc}]/gu,
    encodeURIComponent,
  );
  const prefix = `[${label}] `.normalize();
  const sent = new SecretSet();
  // On replay, a test has the mask in place of these, so keys have it too.
  const issued = new SecretSet();
  const maskIssued = (text: string) => issued.mask(issuedToAnyTape.mask(text));

  function learnIssued(secret: string, { url, body }: Outgoing): void {
    // What the request held, the test knows by itself, on replay too.
    if (
      url.href.includes(secret) || (body && fromUtf8(body).includes(secret))
    ) return;
    (isDistinctive(secret) ? issuedToAnyTape : issued).add(secret);
  }

  return {
    prefix,

    async keyOf(outgoing, mask) {
      const secrets = secretsSent(outgoing, mask, cookies);
      const described = await describeBody(
        outgoing,
        options,
        mask,
        (secret) => secrets.push(secret),
      );
      const own = new SecretSet();
      for (const secret of secrets) {
        sent.add(secret);
        if (isDistinctive(secret)) own.add(secret);
      }
      const hide = (text: string) => maskIssued(own.mask(text));

      const { origin, pathname, search } = describeUrl(outgoing.url, options);
      const url = mask.text(origin + hide(pathname + search));
      const line = `${prefix}${outgoing.method} ${url}${
        hide(await chosenFields(outgoing, options, mask))
      }`.normalize();
      if (!matchBody || described === undefined) return { name: line };
      const body = mask.text(hide(described));
      return {
        name: `${line} Body:${await digest(toBytes(body), 16)}`,
        body: body.slice(0, MOST_KEPT),
      };
    },

    redact(recording, outgoing, key) {
      const found = (secret: string) => learnIssued(secret, outgoing);
      for (const [name, value] of recording.headers) {
        const cookie = name === "set-cookie" && /^([^=]*)=([^;]*)/.exec(value);
        if (ownMask.isSecretName(name)) found(value);
        if (
          cookie && cookie[2].length >= LONG_COOKIE &&
          !cookies.includes(cookie[1])
        ) found(cookie[2]);
      }
      const hide = (text: string) => maskIssued(sent.mask(text));
      const body = maskBody(recording, ownMask, found, hide);
      const headers = recording.headers.map((
        [name, value],
      ): [string, string] => [
        name,
        // These never repeat a secret, and a short one could match by chance.
        /^(content-|date$)/.test(name) && name !== "content-location"
          ? value
          : hide(value),
      ]);
      const statusText = hide(recording.statusText);
      const masked = redacted(
        { ...recording, statusText, headers, body },
        outgoing,
        ownMask,
        options,
      );
      return { ...masked, request: key.body };
    },

    nearest(key, files) {
      const lineOf = (name: string) =>
        name.slice(prefix.length).replace(/( Body:\w{16})?( #\d+)?$/, "");
      const own = files.names().filter((name) => name.startsWith(prefix));
      if (own.length === 0) {
        const tapes = new Set(
          files.names().flatMap((name) => /^\[(.*?)\] /.exec(name)?.[1] ?? []),
        );
        const [close] = closest(label, tapes);
        return [
          `The tape ${quote(name!)} has no recordings${
            close ? `; was it called ${quote(close)}?` : "."
          }`,
        ];
      }
      const line = lineOf(key.name);
      const [nearestLine] = closest(line, new Set(own.map(lineOf)), Infinity);
      const bestLine = own.some((name) => lineOf(name) === line)
        ? line
        : nearestLine;
      const [[best, found]] = own.filter((name) => lineOf(name) === bestLine)
        .map((name): [string, string[]] => [
          name,
          differences({ line, body: key.body }, {
            line: bestLine,
            body: readMessage(files, name).request,
          }),
        ]).sort(([, a], [, b]) => a.length - b.length);
      const why = found.length > 0
        ? found
        : ["the bodies differ, past the part that is kept"];
      return [pointAt(best, files) + " In this request:", ...listed(why)];
    },
  };
}

function maskBody(
  { headers, body }: Recording,
  mask: Mask,
  found: (secret: string) => void,
  hide: (text: string) => string,
): Bytes {
  const text = exactText(body);
  if (text === undefined) return fromBinary(hide(toBinary(body)));
  const type = headers.find(([name]) => name === "content-type")?.[1] ?? "";
  if (/json|event-stream/i.test(type) || /^\ufeff?\s*[[{]/.test(text)) {
    return toBytes(hide(maskJson(text, mask, found)));
  }
  const isForm = /form-urlencoded/i.test(type) || LOOKS_LIKE_FORM.test(text);
  return toBytes(hide(isForm ? maskForm(text, mask, found) : text));
}
