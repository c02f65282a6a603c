// What tools change or obey inside a comment. The writer escapes each of
// these, and `inlay check` finds them in typed text.

/** Text that is not safe in a comment. */
export interface Hazard {
  /** Matches the one character to escape, or `<` and the `/` to escape. */
  pattern: RegExp;
  /** What it is, and what a tool does with it. */
  what: string;
  /** Whether it only has the shape of something harmful, so that `check` passes it. */
  isGuess?: boolean;
}

/** Builds a pattern from pieces, each of which can then have a name. */
function pattern(pieces: TemplateStringsArray, ...parts: string[]): RegExp {
  return new RegExp(String.raw(pieces, ...parts));
}

/** What stands between the start of a comment, or of its line, and its first word. */
const COMMENT_START = String.raw`(?:\/\/|\/\*|\*)[!/*]?[ \t]{0,8}`;
const TOOL = String.raw`[A-Za-z][\w:-]{0,40}`;
const COVERAGE_TOOL = String.raw`(?:[cv]8|istanbul|node:coverage)[ \t]{1,8}`;
const SWITCH = String.raw`[ide](?=(?:(?<=i)gnore|(?<=d)isable|(?<=e)nable)\b)`;
const REACH = "start|stop|end|next|file|line|all";

/** At-rules of CSS, which have the shape of a pragma and are none. */
const AT_RULE = "(?:font|counter|color|starting|view|position|custom|scroll)-";

/** Words in a comment that a tool takes for an order about the code around it. */
const DIRECTIVES: Hazard[] = [
  {
    // @__PURE__, #__NO_SIDE_EFFECTS__, @__INLINE__, @__KEY__
    pattern: /[@#](?=__[A-Z][A-Z_]*__)/,
    what: "an annotation, by which bundlers drop or change the code after it",
  },
  {
    pattern: /s(?=ource(?:Mapping)?URL=)/,
    what: "a link to a source map, which runtimes and coverage tools follow",
  },
  {
    pattern: /@(?=jsx|(?:vitest|jest)-environment|module-tag\b|refresh reset)/,
    what: "a pragma, which compilers or test runners obey in any comment",
  },
  {
    pattern: pattern`${SWITCH}(?<=${COVERAGE_TOOL}.)`,
    what: "a switch, by which coverage tools leave out code",
  },
  {
    // @ts-nocheck, @deno-types, @vite-ignore; and a few of one word
    pattern:
      pattern`@(?<=${COMMENT_START}@)(?!${AT_RULE})(?=(?:[a-z]+(?:-[a-z]+)+|flow|internal)(?![\w/.@-]))`,
    what: "what looks like a pragma, which some tool may obey",
    isGuess: true,
  },
  {
    // eslint-disable, deno-coverage-ignore-file, tslint:disable, Stryker disable all
    pattern:
      pattern`${SWITCH}(?:(?<=${COMMENT_START}${TOOL}[:-].)|(?<=${COMMENT_START}${TOOL} .)(?=\w+ (?:${REACH})(?! [a-z])\b))`,
    what: "what looks like a switch, which some tool may obey",
    isGuess: true,
  },
  {
    // //# debugId=, //# allFunctionsCalledOnLoad
    pattern: /#(?<=\/[/*]#)(?= ?[a-z]+[A-Z])/,
    what: "what looks like a magic comment, which some tool may obey",
    isGuess: true,
  },
];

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
  ...DIRECTIVES,
  {
    pattern:
      /_(?=_(?:VITE|WEBPACK|ROLLUP|ROLLDOWN)_[A-Z])|!(?=~\{[\w$]{2,}\}~)/,
    what:
      "a placeholder of a bundler's, which it may fill in even in a comment",
    isGuess: true,
  },
  {
    pattern: /_(?=_esModule\s*\?)(?<=!\w+\._)|D(?=ynamic require of ")/,
    what: "a helper of esbuild's, which deno bundle patches even in a comment",
  },
];
