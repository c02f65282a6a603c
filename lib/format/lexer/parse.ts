// The whole parser. The usual script does without it; see `closing_section.ts`.

import { closingSection } from "../closing_section.ts";
import { parseComments } from "../comment.ts";
import { findSections } from "./find_sections.ts";
import { languageOf } from "../language.ts";
import type { Layout } from "../layout.ts";
import { noSectionError, unexplainedOpener } from "./no_section.ts";
import { patternHeaders } from "./pattern.ts";
import { parsePerl } from "./perl.ts";
import type { ByteSource } from "../source.ts";

/** Finds a script's sections, if it has any. `header` replaces `@@ name`. */
export function parse(source: ByteSource, header?: RegExp): Layout {
  const findHeaders = header && patternHeaders(header);
  if (languageOf(source) !== "javascript") {
    return parsePerl(source, findHeaders);
  }
  const comments = closingSection(source) ?? findSections(source, findHeaders);
  return parseComments(source, comments, findHeaders);
}

/** Finds a script's sections, of which there must be one, unless it may have none and nothing looks like one. */
export function parseRequired(
  source: ByteSource,
  header?: RegExp,
  mayHaveNone = () => false,
): Layout {
  const layout = parse(source, header);
  const isRight = layout.sections.length > 0 ||
    (mayHaveNone() && !unexplainedOpener(source));
  if (isRight) return layout;
  throw noSectionError(source);
}
