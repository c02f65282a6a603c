// Masks the secret fields of JSON in place, so that the text keeps its layout.
// It needs no whole document, and so does for a stream of events too.

import { MASK, type Mask } from "./mask.ts";

const TOKEN = /("[^"\\\n]*(?:\\.[^"\\\n]*)*")(\s*:)?|[[\]{}]|-?\d[\d.eE+-]*/g;

/** Names under which a whole object is secret, and not only its secret-named fields. */
const SECRET_THROUGHOUT = /(credentials?|secrets?)$/i;

/**
 * `found` hears of each secret string. Numbers are masked only with `numbers`,
 * since a client could not read the mask where it expects one.
 */
export function maskJson(
  text: string,
  mask: Mask,
  found: (secret: string) => void,
  numbers = false,
): string {
  /** For each open bracket, whether all in it is secret, and the last key. */
  const open = [{ isSecret: false, key: "" }];
  return text.replace(TOKEN, (token, string?: string, colon?: string) => {
    const holder = open.at(-1)!;
    if (colon) {
      holder.key = parsed(string!);
      return token;
    }
    if (token === "]" || token === "}") {
      if (open.length > 1) open.pop();
      return token;
    }
    const { key } = holder;
    const isSecret = holder.isSecret || mask.isSecretName(key);
    holder.key = "";
    if (token === "[" || token === "{") {
      const reaches = token === "[" || SECRET_THROUGHOUT.test(key);
      open.push({ isSecret: isSecret && reaches, key: "" });
      return token;
    }
    if (!isSecret || token === '""' || (!string && !numbers)) return token;
    if (string) found(parsed(string));
    return `"${MASK}"`;
  });
}

function parsed(string: string): string {
  try {
    return JSON.parse(string);
  } catch {
    return string.slice(1, -1);
  }
}
