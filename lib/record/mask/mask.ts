// Keeps secrets out of what is stored or shown.

import type { Bytes } from "../../format/text.ts";
import { fromBinary, toBinary } from "../store/binary.ts";
import { maskJson } from "./json.ts";
import { unsignedJwt } from "./jwt.ts";
import {
  isDistinctive,
  isOrdinaryName,
  isSecretName,
  looksLikeCredential,
} from "./names.ts";
import { decode, spellings } from "./spellings.ts";

/** Stands for a secret. It is valid in a URL, a cookie and a JSON string. */
export const MASK = "REDACTED";

const USER_INFO = /(?<=:\/\/)[^\s/?#]+(?=@)/g;
const PARAMETER = /(?<=[?&#])([^\s?&#=]+)=([^\s&#"<>]+)/g;
/** Whether a string of `redact` could be part of another word. */
export function isShort(secret: string): boolean {
  return secret.length < 8 && !isDistinctive(secret);
}

/** How a mask judges a named value. */
export interface Judgement {
  notSecret: readonly string[];
  /** By the name alone, as release 0.1 did. The keys that it stored depend on that. */
  isFirstRelease: boolean;
  wasSent(value: string): boolean;
  /** Hears of a value that is kept because it does not look like a credential. */
  onKept(name: string, value: string): void;
}

/** Beside these, `code` is OAuth's. */
const OAUTH = /grant_type|[?&#]state=/;

export class Mask {
  readonly #patterns: string[];
  readonly #any: RegExp;
  readonly #judgement: Judgement;
  readonly isFirstRelease: boolean;

  /** `patterns` find the known secrets. */
  constructor(patterns: string[], judgement: Judgement) {
    this.#patterns = patterns;
    this.#judgement = judgement;
    this.isFirstRelease = judgement.isFirstRelease;
    // The longest first, so that a secret that holds another goes whole.
    const sorted = this.#patterns.toSorted((a, b) => b.length - a.length);
    this.#any = new RegExp([...sorted, MASK].join("|"), "g");
  }

  #isExempt(name: string): boolean {
    return this.#judgement.notSecret.some((each) =>
      each.toLowerCase() === decode(name).toLowerCase()
    );
  }

  /** Whether a header or cookie of this name holds a secret. */
  isSecretName(name: string): boolean {
    return isSecretName(name, this.isFirstRelease) && !this.#isExempt(name);
  }

  /** Whether a parameter or field does. `around` is the text that it stands in. */
  isSecret(name: string, value: string | number, around = ""): boolean {
    if (this.isFirstRelease || !isOrdinaryName(name)) {
      return this.isSecretName(name);
    }
    if (typeof value === "number" || !value || this.#isExempt(name)) {
      return false;
    }
    const isSecret = value === MASK || looksLikeCredential(name, value) ||
      this.#judgement.wasSent(value) ||
      (name === "code" && OAUTH.test(around));
    if (!isSecret && this.secrets(value) === value) {
      this.#judgement.onKept(name, value);
    }
    return isSecret;
  }

  /** What stands for a secret, in the shape that a client needs. */
  standIn(secret: string): string {
    if (this.isFirstRelease) return MASK;
    const maskClaims = (json: string) =>
      this.secrets(maskJson(json, {
        isSecretName: (name) => this.isSecretName(name),
        replace: (name, value, isInSecret) =>
          typeof value === "string" &&
            (isInSecret || this.isSecret(name, value))
            ? MASK
            : undefined,
      }));
    return unsignedJwt(secret, MASK, maskClaims) ?? MASK;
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
      if (!value || !this.isSecret(name, value, url.search)) continue;
      led.push(`(?<=${spellings(name + "=")})${spellings(value)}`);
      values.push(value);
    }
    const more = [...led, ...values.filter(isDistinctive).map(spellings)];
    return more.length > 0
      ? new Mask([...this.#patterns, ...more], this.#judgement)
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
        this.isSecret(name, decode(value), masked)
          ? `${name}=${this.standIn(value)}`
          : pair.slice(0, -value.length) + this.#nested(value),
    );
  }

  #nested(value: string): string {
    return value.replace(
      /((?:\?|%3F|%26)([\w.-]+)(?:=|%3D))((?:(?!%26|%23).)+)/gi,
      (pair, lead, name, inner) =>
        this.isSecret(name, decode(inner)) ? lead + MASK : pair,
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
