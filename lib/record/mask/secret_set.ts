// Secrets that a tape meets in its requests and responses, and where else they count.

import { decodeBase64 } from "@std/encoding/base64";
import type { Outgoing } from "../request.ts";
import { toBinary } from "../store/binary.ts";
import { cookiesOf } from "./fields.ts";
import { MASK, type Mask } from "./mask.ts";
import { isDistinctive } from "./names.ts";
import { asWord, decode, spellings } from "./spellings.ts";

/** What stands on either side of a whole value, in JSON, a form, a path or markup. */
const VALUE_START = String.raw`(?<=^|["'=>/]|Bearer |Basic )`;
const VALUE_END = String.raw`(?=$|["'&</?;\\\s])(?!":)`;

/** A cookie this long is a session, whatever its name. */
export const LONG_COOKIE = 16;

export class SecretSet {
  /** For each secret, a piece that every spelling has, and its pattern once needed. */
  readonly #secrets = new Map<string, { piece: string; pattern?: RegExp }>();

  add(secret: string): void {
    const isTooCommon = secret.length < (/^\d+$/.test(secret) ? 4 : 3);
    if (isTooCommon || MASK.includes(secret) || this.#secrets.has(secret)) {
      return;
    }
    const [piece = ""] = (secret.match(/[A-Za-z\d]+/g) ?? []).sort((a, b) =>
      b.length - a.length
    );
    this.#secrets.set(secret, { piece });
  }

  has(secret: string): boolean {
    return this.#secrets.has(secret);
  }

  mask(text: string, standIn = (_secret: string) => MASK): string {
    if (this.#secrets.size === 0) return text;
    // The longest first, so that a secret that holds another goes whole.
    const present = [...this.#secrets].filter(([, { piece }]) =>
      text.includes(piece)
    )
      .sort(([a], [b]) => b.length - a.length);
    for (const [secret, known] of present) {
      text = text.replace(
        known.pattern ??= new RegExp(patternOf(secret), "g"),
        () => standIn(secret),
      );
    }
    return text;
  }
}

/** The more a secret is like ordinary text, the fewer places it counts in. */
function patternOf(secret: string): string {
  if (isDistinctive(secret)) return spellings(secret);
  return secret.length >= 6
    ? asWord(secret)
    : VALUE_START + spellings(secret) + VALUE_END;
}

export function secretsInUrl(url: URL, mask: Mask): string[] {
  const secrets = [decode(url.password || url.username)];
  for (const [name, value] of url.search ? url.searchParams : []) {
    if (mask.isSecret(name, value, url.search)) secrets.push(value);
  }
  return secrets;
}

export function secretsInHeaders(
  outgoing: Outgoing,
  mask: Mask,
  keyCookies: readonly string[],
): string[] {
  const { headers } = outgoing;
  const secrets: string[] = [];
  for (const [name, value] of cookiesOf(outgoing)) {
    const isSession = value.length >= LONG_COOKIE && !keyCookies.includes(name);
    if (isSession || mask.isSecretName(name)) {
      secrets.push(value, decode(value));
    }
  }
  for (const [name, value] of headers) {
    if (!mask.isSecretName(name.replace(/^proxy-/, ""))) continue;
    const [, scheme = "", credentials] = /^(?:(\w+) +)?(.*)/.exec(value)!;
    secrets.push(credentials);
    if (scheme.toLowerCase() === "basic") {
      secrets.push(basicSecret(credentials));
    }
  }
  return secrets;
}

/** The password, or where there is none, the key that is sent as the user. */
function basicSecret(credentials: string): string {
  try {
    const [, user, password] = /^([^:]*):?(.*)/s.exec(
      toBinary(decodeBase64(credentials)),
    )!;
    return password || user;
  } catch {
    return "";
  }
}
