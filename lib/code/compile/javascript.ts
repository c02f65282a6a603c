// From a script to JavaScript that means the same. Meaning comes before lines.

import type { Settings } from "../../project/settings.ts";
import { applyEdits, codeError, lineEndOf, type Script } from "../edits.ts";
import { type Code, kindOf, parseCode, syntaxError } from "../parse.ts";
import { sectionSpans, withoutSections } from "../sections.ts";
import { compile, hasDecorators, hasJsx } from "./compile.ts";
import { erase, isTypeScript } from "./erase.ts";
import { faultIn, isSameProgram } from "./verify.ts";

export interface JavaScript {
  text: string;
  /** Whether erasing types was not enough, so that the lines are the compiler's. */
  hasMoved: boolean;
}

export function toJavaScript(
  code: Code,
  settings: Settings,
  keepsJsx = false,
): JavaScript {
  const isPlain = !isTypeScript(code) && !hasDecorators(code) &&
    (keepsJsx || !hasJsx(code));
  if (isPlain) return { text: code.text, hasMoved: false };

  // The compiler would indent a section anew, or drop it with a type.
  const bare = parseCode({ ...code, text: withoutSections(code) });
  const compiled = compile(bare, settings, { keepsJsx });
  const fault = faultIn(compiled);
  if (fault) throw compileError(code, compiled, fault);

  const erased = erase(code, parseCode({ ...code, text: compiled }, "js"));
  if (isSameProgram(erased, compiled)) return { text: erased, hasMoved: false };

  const eol = lineEndOf(code.text);
  const sections = sectionSpans(code).map((span) =>
    code.text.slice(...span) + eol
  );
  const mark = code.text.startsWith("\ufeff") ? "\ufeff" : "";
  const text = applyEdits(
    compiled,
    code.text.startsWith("\ufeff#!") && compiled.startsWith("//")
      ? [{ start: 0, end: 2, text: "#!" }]
      : [],
  );
  return {
    text: mark + text.replace(/\r?\n/g, eol) + sections.join(""),
    hasMoved: true,
  };
}

/** Refuses a script unless two parsers take it, as an ES module if `format` says so. */
export function checkParses(
  script: Script,
  settings: Settings,
  kind = kindOf(script.file),
  format?: "module",
): void {
  const code = parseCode(script, kind);
  const isJavaScript = kind.startsWith("js");
  const javascript = isJavaScript
    ? script.text
    : compile(code, settings, { keepsJsx: true });
  const fault = faultIn(javascript, format);
  if (!fault) return;
  throw isJavaScript
    ? syntaxError(script, fault.offset, fault.why)
    : compileError(script, javascript, fault);
}

/** A fault in compiled code, at the line of the source that starts alike. */
function compileError(
  source: Script,
  compiled: string,
  { offset, why }: { offset: number; why: string },
): Error {
  const [words] = /^[\w$ ]*/.exec(compiled.slice(offset))!;
  const predicate = `compiles to code that does not parse (${
    why.replace(/\.$/, "")
  }); fix that first`;
  return codeError(
    source,
    Math.max(0, source.text.lastIndexOf(words.trim() || "\0")),
    predicate,
  );
}
