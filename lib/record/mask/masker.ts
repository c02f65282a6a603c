// What one tape knows of secrets: those that it was told of, has sent, and was issued.

import { quote } from "../../error.ts";
import { fromUtf8 } from "../../format/text.ts";
import type { RecordOptions } from "../options.ts";
import type { Outgoing } from "../request.ts";
import { isShort, Mask } from "./mask.ts";
import { isDistinctive } from "./names.ts";
import { SecretSet } from "./secret_set.ts";
import { asWord, spellings } from "./spellings.ts";

/** A login on one tape may give the token that the next one sends. */
const issuedToAnyTape = new SecretSet();

export class Masker {
  /** The mask to store with. */
  readonly mask: Mask;
  /**
   * Others that a recording's key may have been made with. A short string of
   * `redact` is often a stand-in such as "test": it was not there when the
   * recording was made, or it was masked even inside other words.
   */
  readonly others: Mask[];
  /** All of those, as releases 0.1 and 0.2 had them. */
  readonly older: Mask[];
  /** Called when a value that was stored turns out to be a credential. */
  onLateSecret?: () => void;

  readonly #sent = new SecretSet();
  /** Those, and the values that were only guessed to be secret. */
  readonly #guessed = new SecretSet();
  /** On replay, a test has the mask in place of these, so keys have it too. */
  readonly #issued = new SecretSet();
  /** The values under ordinary names that were left as they are, with those names. */
  readonly #kept = new Map<string, string>();
  #hasWarned = false;

  constructor({ redact = [], notSecret = [] }: RecordOptions) {
    const secrets = redact.filter((secret): secret is string => !!secret);
    const long = secrets.filter((secret) => !isShort(secret)).map(spellings);
    const short = secrets.filter(isShort);
    const choices = short.length > 0
      ? [short.map(asWord), short.map(spellings), []]
      : [[]];
    const masksOf = (isFirstRelease: boolean, sent = this.#sent) =>
      choices.map((patterns) =>
        new Mask([...long, ...patterns], {
          notSecret,
          isFirstRelease,
          wasSent: (value) => sent.has(value),
          onKept: (name, value) => this.#kept.set(value, name),
        })
      );
    [this.mask, ...this.others] = masksOf(false);
    this.older = [...masksOf(true), ...masksOf(false, this.#guessed)];
  }

  noteSent(secret: string, isSure: boolean): void {
    this.#guessed.add(secret);
    if (!isSure) return;
    const isNew = !this.#sent.has(secret);
    this.#sent.add(secret);
    if (isNew && this.#sent.has(secret) && this.#kept.delete(secret)) {
      this.onLateSecret?.();
    }
  }

  noteIssued(secret: string, request: Outgoing): void {
    // What the request held, the test knows by itself, on replay too.
    if (holds(request, secret)) return;
    (isDistinctive(secret) ? issuedToAnyTape : this.#issued).add(secret);
  }

  hideIssued(text: string): string {
    const standIn = (secret: string) => this.mask.standIn(secret);
    return this.#issued.mask(issuedToAnyTape.mask(text, standIn), standIn);
  }

  hideAll(text: string): string {
    return this.hideIssued(
      this.#sent.mask(text, (secret) => this.mask.standIn(secret)),
    );
  }

  /** Says once that a value is stored which its name alone would have had masked. */
  warnOfKept(): void {
    const [name] = this.#kept.values();
    if (this.#hasWarned || name === undefined) return;
    this.#hasWarned = true;
    console.warn(
      `inlay: the value of ${
        quote(name)
      } is stored, since it does not look like a credential. If it is one, pass it in redact; if not, notSecret: [${
        quote(name)
      }] ends this warning.`,
    );
  }
}

export function holds({ url, body }: Outgoing, text: string): boolean {
  return url.href.includes(text) || (!!body && fromUtf8(body).includes(text));
}
