import { InlayError, quote } from "../error.ts";

const TOKEN = /\\.|\*\*\/?|\[[^\]]+\]|./gsu;
const REGEXP_SYNTAX = /[$()*+.?[\\\]^{|}]/;

/**
 * Compiles `*`, `**`, `?`, `[a-z]` and `{a,b}`. `@std/path` has a fuller glob,
 * but `names()` is synchronous, so every script would load it at start.
 */
export function globToRegExp(glob: string): RegExp {
  let depth = 0;
  const pattern = glob.normalize().replace(TOKEN, (token) => {
    if (token === "**/") return "(?:.*/)?";
    if (token === "**") return ".*";
    if (token[0] === "*") return "[^/]*";
    if (token === "?") return "[^/]";
    if (token[0] === "[" && token[1]) return token.replace("[!", "[^");
    if (token === "{") {
      depth++;
      return "(?:";
    }
    if (token === "}" && depth > 0) {
      depth--;
      return ")";
    }
    if (token === "," && depth > 0) return "|";
    const literal = token.replace(/^\\(?=.)/, "");
    return literal.replace(REGEXP_SYNTAX, "\\$&");
  });
  try {
    return new RegExp(`^${pattern}$`, "su");
  } catch {
    throw new InlayError(
      "INVALID_ARGUMENT",
      `Cannot use the glob ${quote(glob)}: a { } or [ ] is malformed`,
    );
  }
}
