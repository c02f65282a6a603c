// Turns a script's imports of Inlay into calls of `$inlay`, each on the lines
// that it had. `restore.ts` is its mirror.
//
//   import { load, json as j, type Files } from "inlay";
//   const { load, json: j, /* type Files */ } = await $inlay("inlay");

import { isBuiltin } from "node:module";
import { quote } from "../error.ts";
import { suggestion } from "../files/missing.ts";
import { lineOf } from "../format/text.ts";
import { entryPointOf } from "../types/specifier.ts";
import { CALL, KEEP_FORMAT } from "./block.ts";
import {
  type Binding,
  bindingsOf,
  findImports,
  type Import,
  isHoisted,
  usesOf,
} from "./imports.ts";
import type { Parts } from "./parts.ts";
import { applyEdits, type Code, codeError, type Edit } from "./tokens.ts";

/** What a script takes from Inlay, and how its code changes. */
export interface Rewrite {
  edits: Edit[];
  /** The exports that it uses, by the specifier as typed. */
  used: Map<string, Set<string>>;
  /** Declarations that give back the types which a `const` cannot carry. */
  types: string[];
  /** What else it imports when it runs. */
  needs: { line: number; specifier?: string }[];
}

interface Job {
  code: Code;
  imports: Import[];
  found: Import;
  /** The exports of the entry point that are values. */
  offered: string[];
  used: Set<string>;
  types: string[];
}

const LINE_WIDTH = 80;

export function rewriteImports(code: Code, parts: Parts): Rewrite {
  const { tokens, text } = code;
  const taken = tokens.find((token) => token.text === CALL);
  if (taken) {
    throw codeError(code, taken.start, `uses the name ${CALL}; rename it`);
  }

  const rewrite: Rewrite = { edits: [], used: new Map(), types: [], needs: [] };
  const imports = findImports(code);
  for (const found of imports.filter(({ isType }) => !isType)) {
    const { specifier } = found;
    const entryPoint = specifier && entryPointOf(specifier);
    if (!entryPoint) {
      refuseTemplate(code, found);
      const line = lineOf(text, tokens[found.first].start);
      if (!isPartOfRuntime(specifier)) rewrite.needs.push({ line, specifier });
      continue;
    }
    if (!Object.hasOwn(parts.shared.exports, entryPoint)) {
      const hint = suggestion(entryPoint, Object.keys(parts.shared.exports));
      throw refusal(
        code,
        found,
        `imports ${quote(specifier)}, which Inlay lacks; ${hint}`,
      );
    }
    const offered = Object.keys(parts.shared.exports[entryPoint]);
    const used = rewrite.used.get(specifier) ?? new Set();
    rewrite.used.set(specifier, used);
    const { types } = rewrite;
    rewrite.edits.push(
      rewriteOne({ code, imports, found, offered, used, types }),
    );
  }
  return rewrite;
}

function isPartOfRuntime(specifier?: string): boolean {
  if (specifier === undefined) return false;
  return /^(node:|bun:|data:|bun$)/.test(specifier) || isBuiltin(specifier);
}

function refusal({ tokens, ...code }: Code, found: Import, why: string): Error {
  return codeError(code, tokens[found.first].start, why);
}

function refuseTemplate(code: Code, found: Import): void {
  if (!code.text.startsWith("`inlay", code.tokens[found.at].start)) return;
  throw refusal(
    code,
    found,
    "imports Inlay by a template; write a plain string",
  );
}

function rewriteOne(job: Job): Edit {
  const { code, found } = job;
  const { kind, specifier } = found;
  if (kind === "call") return rewriteCall(job);
  if (kind === "statement") return rewriteStatement(job);
  const cure = kind === "export"
    ? "import the names first, and then export them"
    : "use import instead";
  const verb = {
    export: "exports from",
    require: "requires",
    resolve: "resolves",
  };
  throw refusal(code, found, `${verb[kind]} ${quote(specifier!)}; ${cure}`);
}

/** `import("inlay")`. A pattern that takes it apart tells what is used. */
function rewriteCall({ code, found, offered, used }: Job): Edit {
  const { tokens } = code;
  if (tokens[found.at + 1].text === "," && tokens[found.at + 2].text !== ")") {
    throw refusal(code, found, "imports Inlay with attributes; remove them");
  }
  const before = tokens.slice(Math.max(0, found.first - 99), found.first)
    .map(({ text }) => text).join(" ");
  const pattern = /\b(?:const|let|var) \{ ([\w$:, ]+) \} = await$/.exec(before)
    ?.[1];
  const names = pattern?.split(" ") ?? offered;
  for (const name of names) if (offered.includes(name)) used.add(name);
  const { start, end } = tokens[found.first];
  return { start, end, text: CALL };
}

function rewriteStatement(job: Job): Edit {
  const { code, found } = job;
  const { tokens } = code;
  const { first, last, at } = found;
  refuseLateImport(job);
  if (last > at + 1) {
    throw refusal(code, found, "imports Inlay with attributes; remove them");
  }

  const call = `await ${CALL}(${tokens[at].text})`;
  const span = (from: number, to: number, text: string): Edit => (
    { start: tokens[from].start, end: tokens[to].end, text }
  );
  const edits = [span(at, at, call)];
  const opener = tokens[first + 1].text;
  if (at === first + 1) {
    edits.push(span(first, first, "const {} ="));
  } else if (opener === "*") {
    takeNamespace(job, tokens[first + 3].text);
    edits.push(span(first, first + 2, "const"), span(at - 1, at - 1, "="));
  } else if (opener === "{") {
    edits.push(span(first, first, "const"), span(at - 1, at - 1, "="));
    edits.push(
      ...bindingsOf(code, found).flatMap((each) => takeBinding(job, each)),
    );
  } else {
    const cure = `write import { … } or import * as ${opener}`;
    throw refusal(code, found, `imports a default, which Inlay lacks; ${cure}`);
  }
  // An import ends at its line, but a call would run on into a next "(" or "[".
  const wouldRunOn = last === at && /^[([`+\-/<]/.test(tokens[at + 1].text);
  if (wouldRunOn) edits[0].text += ";";

  const { start, end } = span(first, last, "");
  const text = applyEdits(code.text.slice(0, end), edits).slice(start);
  if (lineCount(text) !== lineCount(code.text.slice(start, end))) {
    throw refusal(code, found, 'breaks a line beside "as"; join those lines');
  }
  const formatterWouldChange = text.length > LINE_WIDTH || /\n|\/\*/.test(text);
  return { start, end, text: formatterWouldChange ? KEEP_FORMAT + text : text };
}

function lineCount(text: string): number {
  return lineOf(text, text.length);
}

/** An import is there from the start, but a `const` only from its own line on. */
function refuseLateImport({ code, imports, found }: Job): void {
  const statements = imports.filter(isHoisted);
  const runs = code.tokens.slice(0, found.first).find((token, i) =>
    !token.isType && !token.isString && token.text !== ";" &&
    !statements.some(({ first, last }) => first <= i && i <= last)
  );
  if (!runs) return;
  const line = lineOf(code.text, runs.start);
  throw refusal(
    code,
    found,
    `imports Inlay below other code; move it above line ${line}`,
  );
}

function takeBinding(job: Job, binding: Binding): Edit[] {
  const { code, imports, found, offered, used, types } = job;
  const { imported, local, tokens, comma, isMarkedType } = binding;
  const from = code.tokens[found.at].text;
  const uses = usesOf(code, imports, local);
  const isValue = !isMarkedType && uses.some((i) => !code.tokens[i].isType);
  const isOffered = offered.includes(imported);

  const isOnlyType = isMarkedType ||
    (code.isTypeScript && !isValue && (uses.length > 0 || !isOffered));
  if (isOnlyType) {
    const name = imported === local ? local : `${imported} as ${local}`;
    types.push(`import type { ${name} } from ${from};`);
    const { start } = tokens[0];
    const { end } = comma ?? tokens.at(-1)!;
    const typed = code.text.slice(start, end);
    if (typed.includes("*/")) {
      throw refusal(
        code,
        found,
        `has a comment inside ${quote(name)}; move it`,
      );
    }
    return [{ start, end, text: `/* ${typed} */` }];
  }

  if (!isOffered) {
    const hint = suggestion(imported, offered);
    throw refusal(
      code,
      found,
      `imports ${quote(imported)}, which ${from} lacks; ${hint}`,
    );
  }
  used.add(imported);
  // A class is a type too.
  if (/^[A-Z]/.test(imported) && uses.some((i) => namesType(code, i))) {
    types.push(`type ${local} = import(${from}).${imported};`);
  }
  if (tokens.length === 1) return [];
  return [{ start: tokens[0].end, end: tokens[1].end, text: ":" }];
}

function namesType({ tokens }: Code, index: number): boolean {
  return tokens[index].isType && tokens[index - 1].text !== "typeof";
}

/** `import * as name`. Where only its members are named, only they are packed. */
function takeNamespace(job: Job, name: string): void {
  const { code, imports, found, offered, used, types } = job;
  const { tokens } = code;
  const aliases = new Set<string>();
  for (const i of usesOf(code, imports, name)) {
    const member = tokens[i + 1].text === "." ? tokens[i + 2].text : undefined;
    if (!tokens[i].isType) {
      const names = offered.filter((each) => each === (member ?? each));
      names.forEach((each) => used.add(each));
    } else if (member && namesType(code, i)) {
      aliases.add(typeAlias(member, tokens[found.at].text));
    }
  }
  if (aliases.size === 0) return;
  types.push(`declare namespace ${name} { ${[...aliases].join(" ")} }`);
}

/** The exported types that take a parameter, which an alias has to repeat. */
const TYPE_PARAMETERS = new Map([
  ["EntryName", "T"],
  ["ExtractOptions", "T extends string = string"],
  ["Files", "T = Record<string, unknown>"],
]);

function typeAlias(name: string, from: string): string {
  const parameter = TYPE_PARAMETERS.get(name);
  return parameter
    ? `type ${name}<${parameter}> = import(${from}).${name}<T>;`
    : `type ${name} = import(${from}).${name};`;
}
