import { escape as escapeHtml } from "@std/html";
import { InlayError, quote } from "../error.ts";

/** How values are kept as text: a kind of output, or a function. */
export type Escape =
  | "html"
  | "shell"
  | "json"
  | "none"
  | ((text: string) => string);

const ESCAPERS: Record<string, (text: string) => string> = {
  html: escapeHtml,
  json: (text) => JSON.stringify(text).slice(1, -1),
  none: (text) => text,
  shell(text) {
    if (!text.includes("\0")) return `'${text.replaceAll("'", `'\\''`)}'`;
    throw new Error("holds NUL, which no shell word can");
  },
};

/** The escaper that was asked for, else the one for the name's extension. */
export function escaperFor(
  name: string,
  escape: Escape = kindOf(name),
): (text: string) => string {
  if (typeof escape === "function") return escape;
  if (Object.hasOwn(ESCAPERS, escape)) return ESCAPERS[escape];
  const cure = 'pass "html", "shell", "json", "none" or a function';
  throw new InlayError(
    "INVALID_ARGUMENT",
    `Cannot render ${quote(name)}: escape is ${quote(escape)}; ${cure}`,
    { entry: name },
  );
}

/** Markup, also where a last extension says only that it is a template. */
const MARKUP =
  /\.(x?html?|xht|xml|xslt?|svg|rss|atom)(\.(tmpl|tpl|template|in|ep|erb|ejs|eta|njk|hbs|mustache|j2))?$/i;

function kindOf(name: string): Escape {
  if (MARKUP.test(name)) return "html";
  if (/\.(ba)?sh$/i.test(name)) return "shell";
  return /\.json$/i.test(name) ? "json" : "none";
}
