// The one list of files that should not be sent to anyone, for `add`, `sync` and both builds.

import { decodeText, fromUtf8 } from "../format/text.ts";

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

/** What editors and people add to the name of a copy. */
const BACKUP_MARK =
  /(~\d*~?|[._ -](bak|backup|bkp|old|orig|save|saved|tmp|copy|sw[a-p]|\d+)| \(\d+\)| - copy)+$/i;

/** The settings of package managers, and how those hold a login. */
const SETTINGS =
  /^(bunfig\.toml|\.npmrc|\.yarnrc(\.yml)?|package\.json|deno\.jsonc?)$/i;
const LOGIN =
  /:\/\/[^\s/:@"]*:(?!\$)[^\s/@"]+@|\b(token|password)"?\s*=\s*["'](?![$"'])|npmAuth\w+:\s*["']?(?![\s$"'])/;

/** Documentation speaks of secrets and shows samples. Only a whole key counts there. */
const DOCUMENTATION = /\.(md|mdx|markdown|rst|adoc|html?)$|^readme/i;
const WHOLE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY-----\s+[\w+/]{60}/;

/** Key files are small, and searching every large file would slow a sync. */
export const MOST_SEARCHED = 20_000;

export function mayHoldSecrets(name: string, bytes: Uint8Array): boolean {
  if (SECRET_FOLDER.test(name)) return true;
  const typed = name.slice(name.lastIndexOf("/") + 1);
  const original = typed.replace(/^#(.*)#$/, "$1").replace(
    /^\.(?=.*\.sw[a-p]$)/,
    "",
  ).replace(BACKUP_MARK, "");
  const text = bytes.length < MOST_SEARCHED
    ? decodeText(bytes) ?? fromUtf8(bytes)
    : "";
  if (DOCUMENTATION.test(original)) return WHOLE_KEY.test(text);
  const isSecretName = (each: string) =>
    SECRET_NAME.test(each) && !ONLY_A_SAMPLE.test(each);
  return [typed, original].some(isSecretName) || SECRET_TEXT.test(text) ||
    (SETTINGS.test(original) && LOGIN.test(text));
}
