import { InlayError, quote } from "../error.ts";

const TOKEN = /\\.|\*\*\/?|\[[^\]]+\]|./gsu;
const REGEXP_SYNTAX = /[$()*+.?[\\\]^{|}]/;

/**
 * Tests names against a glob, or any of several. One that `isName` knows is
 * taken as it stands, so `app/[id]/page.tsx` needs no escapes.
 */
export function matcher(
  globs: string | readonly string[],
  isName: (name: string) => boolean,
): (name: string) => boolean {
  const patterns = [globs].flat().map((glob) => glob.normalize())
    .map((glob) => isName(glob) ? glob : globToRegExp(glob));
  return (name) =>
    patterns.some((pattern) =>
      typeof pattern === "string" ? pattern === name : pattern.test(name)
    );
}

/**
 * Compiles `*`, `**`, `?`, `[a-z]` and `{a,b}`. `@std/path` has a fuller glob,
 * but `names()` is synchronous, so every script would load it at start.
 */
function globToRegExp(glob: string): RegExp {
  let depth = 0;
  const pattern = glob.replace(TOKEN, (token) => {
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
