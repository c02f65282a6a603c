// Finds every place where a script names another module.

import type { Code, Token } from "./tokens.ts";

/** One name between the braces of an import. */
export interface Binding {
  imported: string;
  local: string;
  /** Its tokens, with a leading `type` and without the comma. */
  tokens: Token[];
  comma?: Token;
  isMarkedType: boolean;
}

/** A place where a script names another module. */
export interface Import {
  kind: "statement" | "call" | "export" | "require" | "resolve";
  /** Undefined where it is computed. */
  specifier?: string;
  /** The indexes of its first and last token, and of the specifier's. */
  first: number;
  last: number;
  at: number;
  /** Whether it goes when types are stripped. */
  isType: boolean;
}

export function findImports({ tokens }: Code): Import[] {
  return tokens.flatMap((token, first) => {
    const isProperty = [".", "?."].includes(tokens[first - 1]?.text);
    const found = isProperty ? undefined : importAt(tokens, first);
    if (!found) return [];
    const { kind, at, last = at, isType = token.isType } = found;
    const endsHere = kind !== "call" ||
      [")", ","].includes(tokens[at + 1].text);
    const specifier = tokens[at].isString && endsHere
      ? tokens[at].text.slice(1, -1)
      : undefined;
    return [{ kind, specifier, first, last, at, isType }];
  });
}

/** Whether it is a whole statement, and so is hoisted above all other code. */
export function isHoisted({ kind }: Import): boolean {
  return kind === "statement" || kind === "export";
}

type Found = Pick<Import, "kind" | "at"> & Partial<Import>;

function importAt(tokens: Token[], first: number): Found | undefined {
  const text = (offset: number) => tokens[first + offset]?.text;
  if (text(0) === "require" && text(1) === "(" && tokens[first + 2].isString) {
    return { kind: "require", at: first + 2 };
  }
  if (text(0) !== "import" && text(0) !== "export") return undefined;
  if (text(1) === "(") {
    const isCall = text(0) === "import" && !isMethod(tokens, first);
    return isCall ? { kind: "call", at: first + 2 } : undefined;
  }
  if (text(1) === ".") {
    const isResolve = text(4) === "resolve" && tokens[first + 6]?.isString;
    return isResolve ? { kind: "resolve", at: first + 6 } : undefined;
  }

  const at = specifierOfStatement(tokens, first);
  if (at === undefined) return undefined;
  let last = at;
  if (
    ["with", "assert"].includes(tokens[at + 1].text) &&
    tokens[at + 2].text === "{"
  ) {
    while (tokens[last].text !== "}") last++;
  }
  if (tokens[last + 1].text === ";") last++;
  const kind = text(0) === "import" ? "statement" : "export";
  const isType = text(1) === "type" && text(2) !== "from" && text(2) !== ",";
  return { kind, at, last, isType };
}

/** Whether `import(…)` declares a method of that name. */
function isMethod(tokens: Token[], first: number): boolean {
  const close = tokens.findIndex(({ text }, i) => i > first && text === ")");
  const next = tokens[close + 1];
  return !tokens[first + 2].isString &&
    (next.text === "{" || (next.text === ":" && next.isType));
}

/** Walks over the names of an `import` or `export`. Undefined if it has no `from`. */
function specifierOfStatement(
  tokens: Token[],
  first: number,
): number | undefined {
  const isImport = tokens[first].text === "import";
  if (isImport && tokens[first + 1].isString) return first + 1;
  let at = first + 1;
  if (tokens[at].text === "type" && tokens[at + 1].text !== "from") at++;
  const hasDefault = isImport && /^[\p{ID_Start}_$]/u.test(tokens[at].text);
  if (hasDefault) at += tokens[at + 1].text === "," ? 2 : 1;
  if (tokens[at].text === "*") at += tokens[at + 1].text === "as" ? 3 : 1;
  else if (tokens[at].text === "{") {
    while (tokens[at].text !== "}") at++;
    at++;
  }
  return tokens[at].text === "from" && tokens[at + 1].isString
    ? at + 1
    : undefined;
}

/** The names between the braces of an import statement. */
export function bindingsOf({ tokens }: Code, { first, at }: Import): Binding[] {
  const bindings: Binding[] = [];
  let own: Token[] = [];
  for (const token of tokens.slice(first + 2, at - 1)) {
    if (token.text !== "," && token.text !== "}") {
      own.push(token);
    } else if (own.length > 0) {
      // `a`, `type a`, `a as b` or `type a as b`
      const isMarkedType = own.length % 2 === 0;
      bindings.push({
        imported: own[isMarkedType ? 1 : 0].text.replace(/^["']|["']$/g, ""),
        local: own.at(-1)!.text,
        tokens: own,
        comma: token.text === "," ? token : undefined,
        isMarkedType,
      });
      own = [];
    }
  }
  return bindings;
}

/** The indexes of the tokens outside import statements that spell a variable's name. */
export function usesOf(
  { tokens }: Code,
  imports: Import[],
  name: string,
): number[] {
  const statements = imports.filter(({ kind }) => kind === "statement");
  return tokens.flatMap(({ text, isType, isVariable }, i) => {
    const isUse = text === name && (isType || isVariable) &&
      tokens[i - 1]?.text !== "." &&
      !statements.some(({ first, last }) => first <= i && i <= last);
    return isUse ? [i] : [];
  });
}
