// Knows the files that should not be sent to anyone.

import { fromUtf8 } from "../../format/text.ts";

const SECRET_NAME =
  /^(\.env(\..+)?|.+\.env|\.netrc|\.pgpass|\.git-credentials|credentials(\.json)?|id_(rsa|dsa|ecdsa|ed25519)|.+\.(key|p12|pfx|jks|ppk))$/i;
const ONLY_A_SAMPLE = /\.(example|sample|template|dist)(\.|$)/i;
const SECRET_TEXT = /-----BEGIN [A-Z ]*PRIVATE KEY|:_authToken=(?!\$)/;

export function mayHoldSecrets(name: string, bytes: Uint8Array): boolean {
  const base = name.slice(name.lastIndexOf("/") + 1);
  if (SECRET_NAME.test(base) && !ONLY_A_SAMPLE.test(base)) return true;
  // Key files are small, and searching every large file would slow a sync.
  return bytes.length < 20_000 && SECRET_TEXT.test(fromUtf8(bytes));
}
