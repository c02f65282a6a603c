// Tells the files of packages that need no parser. A word can only rule a file out.

import { declaredFormatOf } from "../../../project/format.ts";
import type { Bundled } from "../bundled.ts";

/** The imports that a bundler sees by itself. */
const PLAIN_IMPORT =
  /\b(?:require|import)\((["'])(?!bindings|node-|@mapbox|(?:node:)?module\1)[^"'\\\n]*\1\)/g;

/** Every rule of `rewrite/` and of `warnings/module.ts` needs one of these words. */
const WORD_OF_NOTE =
  /\b(?:require|eval|Function|Worker|Bun|mainModule|createRequire|preferFilesystem|__(?:dir|file)name|__DATA__)\b|inlay|\bimport\s*[(./]|["'](?:node:)?module["']|\bmodule\s*\.(?!exports\b)|["'](?:bun|bindings|node-|@mapbox)/;

const STARTS_STRICT =
  /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*["']use strict["']/;

/** Most files of packages hold nothing to change or to warn of, and need no parser. */
export function isPlain({ text, location }: Bundled): boolean {
  return !WORD_OF_NOTE.test(text.replace(PLAIN_IMPORT, "")) &&
    (declaredFormatOf(location) === "module" ||
      STARTS_STRICT.test(text.slice(0, 5000)));
}
