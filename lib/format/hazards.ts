// What tools change or obey inside a comment. The writer escapes each of
// these, and `inlay check` finds them in typed text.

/** Text that is not safe in a comment. */
export interface Hazard {
  /** Matches the one character to escape, or `<` and the `/` to escape. */
  pattern: RegExp;
  /** What it is, and what a tool does with it. */
  what: string;
}

export const HAZARDS: Hazard[] = [
  {
    pattern: /[ \t](?=\n|$)/,
    what: "whitespace at the end of a line, which deno fmt strips",
  },
  {
    pattern: /<\/(?=[Ss][Cc][Rr][Ii][Pp][Tt])/,
    what: "</script, which bundlers rewrite",
  },
  {
    pattern:
      // deno-lint-ignore no-control-regex
      /[\0-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ufffd]/,
    what: "a control character, which tools drop, convert or act on",
  },
  {
    pattern:
      /[\xa0\u1680\u180e\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/,
    what: "irregular whitespace, which formatters change and deno lint refuses",
  },
  {
    pattern: /@(?=jsx)/,
    what: "@jsx, which compilers obey in any comment",
  },
  {
    pattern: /_(?=_esModule\s*\?)(?<=!\w+\._)|D(?=ynamic require of ")/,
    what: "a helper of esbuild's, which deno bundle patches even in a comment",
  },
];
