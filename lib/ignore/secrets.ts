// The one list of files that should not be sent to anyone, for `add`, `sync` and both builds.

import { fromUtf8 } from "../format/text.ts";

const DATA = "json|jsonc|ya?ml|toml|ini|txt|env|properties|conf|xml|csv";

/** Each matches a whole file name, in any letter case. */
const SECRET_NAMES = [
  // Environments
  /\.env([.-].+)?|.+\.env|\.envrc(\..+)?|\.flaskenv|\.dev\.vars(\..+)?/.source,
  /.+\.tfvars(\.json)?|.+\.tfstate(\.backup)?|local\.settings\.json/.source,
  // Logins
  /[._]netrc|\.pgpass|\.my\.cnf|\.pypirc|\.htpasswd|\.s3cfg|\.dockercfg/.source,
  /\.git-credentials|\.vault-token|kubeconfig/.source,
  `(.*[._-])?(secrets?|credentials)(([._-].+)?\\.(${DATA}))?`,
  /.*service[_-]?account.*\.json/.source,
  // Keys
  /id_(rsa|dsa|ecdsa|ed25519)(_sk)?|.+\.(key|p8|p12|pfx|jks|keystore|ppk|kdbx)/
    .source,
];
const SECRET_NAME = new RegExp(`^(${SECRET_NAMES.join("|")})$`, "i");
const SECRET_FOLDER = /(^|\/)\.(git|hg|svn|ssh|aws|gnupg|kube|secrets)\//i;
const ONLY_A_SAMPLE = /[._-](example|sample|template|dist|schema)(\.|$)/i;
const SECRET_TEXT =
  /-----BEGIN [A-Z ]*PRIVATE KEY|(^|:)_(authToken|auth|password) *= *"?(?![\s"$])/m;

export function mayHoldSecrets(name: string, bytes: Uint8Array): boolean {
  const base = name.slice(name.lastIndexOf("/") + 1);
  if (SECRET_FOLDER.test(name)) return true;
  if (SECRET_NAME.test(base) && !ONLY_A_SAMPLE.test(base)) return true;
  // Key files are small, and searching every large file would slow a sync.
  return bytes.length < 20_000 && SECRET_TEXT.test(fromUtf8(bytes));
}
