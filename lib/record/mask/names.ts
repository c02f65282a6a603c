// What a name, or a value's shape, tells of whether it is a secret.

import { decode } from "./spellings.ts";

const SECRET_NAME =
  /(token|secret|passw(or)?d|passphrase|signature|credentials?|(api|app|access|auth|license|private|secret|subscription)key|sess(ion)?id)$|^(auth|authorization|jwt|key|pass|pwd|session|sid|sig)$/;
const PAGE_TOKEN = /(page|next|continuation|cursor|sync)token$/;

/** Release 0.1 did not know these, so the keys that it stored have their values. */
const NEWER_SECRET_NAME =
  /^(code(verifier|challenge)|(client)?assertion|(device|auth(orization)?)code|x(auth|authorization|session))$/;

/** Under these stand an issue's key, a word of a language model, and an error's code. */
const ORDINARY_NAME = /^(key|token|code)$/;

function lettersOf(name: string): string {
  return decode(name).toLowerCase().replace(/[^a-z]/g, "");
}

export function isSecretName(name: string, asInFirstRelease: boolean): boolean {
  const letters = lettersOf(name);
  if (!asInFirstRelease && NEWER_SECRET_NAME.test(letters)) return true;
  return SECRET_NAME.test(letters) && !PAGE_TOKEN.test(letters);
}

export function isOrdinaryName(name: string): boolean {
  return ORDINARY_NAME.test(lettersOf(name));
}

const TOKEN_TEXT = /^[\w+/=.~|:%-]{10,}$/;
const VENDOR_PREFIX =
  /^([sprw]k[-_]|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|npm_|tok[-_]|A[KS]IA[A-Z\d]{12}|AIza|ya29\.|eyJ)/;
const SAYS_SO = /(^|[^a-z])(secret|token)([^a-z]|$)/i;
const FILE_OR_DATE = /\.[a-z][a-z\d]{1,4}$|^\d{4}-\d\d-\d\d/;

/** Whether a value is more like something drawn at random than like words and numbers. */
export function looksLikeCredential(name: string, value: string): boolean {
  // A token that is no word has less to be mistaken for than a key or a code.
  if (/^token$/i.test(name) && /^(?=.*\d)(?=.*[a-z])\S{6,}$/i.test(value)) {
    return true;
  }
  if (!TOKEN_TEXT.test(value)) return false;
  if (VENDOR_PREFIX.test(value)) return true;
  if (FILE_OR_DATE.test(value)) return false;
  const count = (pattern: RegExp) => value.match(pattern)?.length ?? 0;
  if (count(/[a-z](?=\d)|\d(?=[a-z])/gi) >= 3) return true;
  if (SAYS_SO.test(value) && /\d|secret/i.test(value)) return true;
  // No words are so long, or change their case so often.
  return /[a-z\d]{20}/.test(value) || /[A-Z\d]{20}/.test(value) ||
    count(/[a-z][A-Z]/g) > value.length / 5;
}

/** Whether a secret is unlike any ordinary word or number. */
export function isDistinctive(secret: string): boolean {
  return secret.length >= 12 ||
    (secret.length >= 6 && !/^([a-z]+|\d+)$/i.test(secret));
}

/**
 * Whether a masked value is surely a secret, and so is masked wherever else it
 * stands. Any other may be a word of a schema, a sample or a model's answer.
 */
export function isSureSecret(
  value: string,
  name: string | undefined,
  wasSent: boolean,
): boolean {
  const isUnlikeWords = looksLikeCredential("", value) ||
    /^(?=.*\d)(?=.*[a-z])\S{10,}$/i.test(value);
  if (isUnlikeWords || name === undefined || isOrdinaryName(name)) {
    return isUnlikeWords;
  }
  // A server may answer `"password": "required"`.
  return wasSent || !/^[a-z]{1,15}$|\s/i.test(value);
}
