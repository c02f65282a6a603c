// Tells the files of packages that need no parser. A word can only rule a file out.

import { declaredFormatOf } from "../../../project/format.ts";
import type { Bundled } from "../bundled.ts";

/** A `require` or `import()` that a bundler follows by itself. */
const PLAIN_IMPORT = /\b(?:require|import)\((["'])[^"'\\\n]*\1\)/g;

/** Each rule in this folder, and in `warnings/module.ts`, needs one of these. */
const OF_NOTE = [
  /\b(?:Worker|Bun|mainModule|createRequire|__dirname|__filename)\b/,
  /inlay|preferFilesystem|__DATA__/,
  /["'](?:(?:node:)?module["']|bun["']|bindings|node-(?:gyp|pre)|@mapbox)/,
  /\bmodule\s*\.(?!exports\b)\w/,
  /\beval\b|\bFunction\s*\(/,
];

/** In a sentence, a space and a word follow. */
const OTHER_IMPORT = /\brequire\b(?! [a-z])|\bimport\s*[(./]/;

const STARTS_STRICT =
  /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*["']use strict["']/;

/** Most files of packages hold nothing to change or to warn of. */
export function isPlain({ text, location }: Bundled): boolean {
  const isStrict = declaredFormatOf(location) === "module" ||
    STARTS_STRICT.test(text.slice(0, 5000));
  return isStrict && !OF_NOTE.some((pattern) => pattern.test(text)) &&
    !OTHER_IMPORT.test(text.replace(PLAIN_IMPORT, ""));
}
