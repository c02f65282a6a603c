// Keeps secrets out of what is stored or shown.

import { type Bytes, toBytes } from "../../format/text.ts";
import { fromBinary, toBinary } from "../store/binary.ts";

/** Stands for a secret. It is valid in a URL, a cookie and a JSON string. */
export const MASK = "REDACTED";

const SECRET_NAME =
  /(token|secret|passw(or)?d|passphrase|signature|credentials?|(api|app|access|auth|license|private|secret|subscription)key|sess(ion)?id)$|^(auth|authorization|jwt|key|pass|pwd|session|sid|sig)$/;
const PAGE_TOKEN = /(page|next|continuation|cursor|sync)token$/;
const USER_INFO = /(?<=:\/\/)[^\s/?#]+(?=@)/g;
const PARAMETER = /(?<=[?&#])([^\s?&#=]+)=([^\s&#"<>]+)/g;
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Whether a parameter, field, cookie or header of this name usually holds a secret. */
function looksSecret(name: string): boolean {
  const letters = decode(name).toLowerCase().replace(/[^a-z]/g, "");
  return SECRET_NAME.test(letters) && !PAGE_TOKEN.test(letters);
}

/** Whether a secret is unlike any ordinary word or number. */
export function isDistinctive(secret: string): boolean {
  return secret.length >= 12 ||
    (secret.length >= 6 && !/^([a-z]+|\d+)$/i.test(secret));
}

/** No letter or digit before it, unless that ends an escape such as `%3D` or `\n`. */
const WORD_START = String
  .raw`(?:(?<![A-Za-z\d])|(?<=%[\dA-Fa-f]{2}|\\[nrt]|\\u[\dA-Fa-f]{4}))`;

/** A pattern for a secret where it is a word of its own: `test`, but not in `latest`. */
export function asWord(secret: string): string {
  return `${WORD_START}${spellings(secret)}(?![A-Za-z\\d])`;
}

/** Whether a string of `redact` could be part of another word. */
export function isShort(secret: string): boolean {
  return secret.length < 8 && !isDistinctive(secret);
}

export class Mask {
  readonly #patterns: string[];
  readonly #any: RegExp;
  readonly #notSecret: readonly string[];

  /** `patterns` find the known secrets. */
  constructor(patterns: string[] = [], notSecret: readonly string[] = []) {
    this.#patterns = patterns;
    this.#notSecret = notSecret.map((name) => name.toLowerCase());
    // The longest first, so that a secret that holds another goes whole.
    const sorted = this.#patterns.toSorted((a, b) => b.length - a.length);
    this.#any = new RegExp([...sorted, MASK].join("|"), "g");
  }

  /** Whether a parameter, field, cookie or header of this name holds a secret. */
  isSecretName(name: string): boolean {
    return looksSecret(name) &&
      !this.#notSecret.includes(decode(name).toLowerCase());
  }

  /**
   * This mask, and the secrets in a URL, which a response may echo. One that
   * could be an ordinary word or number counts only where its name leads it.
   */
  withSecretsOf(url: URL): Mask {
    if (!url.search && !url.username && !url.password) return this;
    const led: string[] = [];
    const values = [url.password || url.username].map(decode);
    if (url.password) {
      led.push(
        `(?<=${spellings(decode(url.username) + ":")})${spellings(values[0])}`,
      );
    }
    for (const [name, value] of url.searchParams) {
      if (!value || !this.isSecretName(name)) continue;
      led.push(`(?<=${spellings(name + "=")})${spellings(value)}`);
      values.push(value);
    }
    const more = [...led, ...values.filter(isDistinctive).map(spellings)];
    return more.length > 0
      ? new Mask([...this.#patterns, ...more], this.#notSecret)
      : this;
  }

  /** Masks the known secrets. */
  secrets(text: string): string {
    return this.#patterns.length > 0 ? text.replace(this.#any, MASK) : text;
  }

  /** Masks the known secrets, and the credentials and secret parameters of URLs. */
  text(text: string): string {
    const masked = this.secrets(text);
    if (!/[@?&#]/.test(masked)) return masked;
    return masked.replace(USER_INFO, MASK).replace(
      PARAMETER,
      (pair, name, value) =>
        // A value may be a URL in its turn.
        this.isSecretName(name)
          ? `${name}=${MASK}`
          : pair.slice(0, -value.length) + this.#nested(value),
    );
  }

  #nested(value: string): string {
    return value.replace(
      /((?:\?|%3F|%26)([\w.-]+)(?:=|%3D))(?:(?!%26|%23).)+/gi,
      (pair, lead, name) => this.isSecretName(name) ? lead + MASK : pair,
    );
  }

  bytes(bytes: Bytes): Bytes {
    if (this.#patterns.length === 0) return bytes;
    return fromBinary(this.secrets(toBinary(bytes)));
  }

  /** Masks an error in place, so that its class and code still reach the caller. */
  error(error: unknown, depth = 0): unknown {
    if (!(error instanceof Error) || depth > 5) return error;
    for (const key of new Set(["message", "stack", ...Object.keys(error)])) {
      const text = Reflect.get(error, key);
      if (typeof text !== "string" || this.text(text) === text) continue;
      Reflect.defineProperty(error, key, { value: this.text(text) });
    }
    this.error(error.cause, depth + 1);
    return error;
  }
}

/** A pattern for text as it is, URL-encoded once or twice, or escaped for JSON or HTML. */
export function spellings(text: string): string {
  const literal = (text: string) =>
    text.replace(/[^\w ]/g, (char) => "\\u" + hex(char.charCodeAt(0), 4));
  const anyCase = (digits: string) =>
    digits.replace(/[a-f]/g, (char) => `[${char}${char.toUpperCase()}]`);
  return Array.from(text, (char) => {
    const bytes = toBytes(char);
    const forms = new Set([
      Array.from(bytes, (byte) => `%(?:25)?${anyCase(hex(byte, 2))}`).join(""),
      char.split("").map((unit) =>
        `\\\\u${anyCase(hex(unit.charCodeAt(0), 4))}`
      ).join(""),
      ...[
        ENTITIES[char] ?? char,
        char === "/" ? "\\/" : JSON.stringify(char).slice(1, -1),
        char === " " ? "+" : toBinary(bytes),
        char,
      ].map(literal),
    ]);
    return `(?:${[...forms].join("|")})`;
  }).join("");
}

function hex(code: number, width: number): string {
  return code.toString(16).padStart(width, "0");
}

export function decode(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
