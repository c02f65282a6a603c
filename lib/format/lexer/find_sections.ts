// Finds the sections of any JavaScript or TypeScript, and any damage to them.

import type { InlayError } from "../../error.ts";
import { atHeaders, OPENER } from "../comment.ts";
import { type Bounds, cutSection, type HeaderFinder } from "../layout.ts";
import { scan } from "./scan.ts";
import { type ByteSource, isBlank, LF } from "../source.ts";

const CURE = "mark the entry (escaped) and write *\\/ for each */ in it";

export function findSections(
  source: ByteSource,
  findHeaders: HeaderFinder = atHeaders,
): Bounds[] {
  const { bytes } = source;
  const found: Bounds[] = [];

  /** An error about the entry that was open when the last section closed. */
  function closedEarly(why: string): InlayError {
    const { entries, end } = cutSection(source, found.at(-1)!, findHeaders);
    return source.error("DAMAGED_SECTION", end, why, entries.at(-1)?.name);
  }

  for (const { stray, start, closer } of scan(bytes)) {
    if (stray) {
      if (found.length === 0) continue;
      const line = source.lineAt(start);
      throw closedEarly(
        `closes the comment, but the section goes on at line ${line}; ${CURE}`,
      );
    }

    const comment = bytes.subarray(start, closer < 0 ? undefined : closer);
    const body = start + comment.indexOf(LF) + 1;
    if (!OPENER.test(source.text(start, body))) continue;
    if (closer < 0) {
      throw source.error(
        "DAMAGED_SECTION",
        start,
        "opens a section that never closes; end it with */ on a line of its own",
      );
    }

    const end = bytes.lastIndexOf(LF, closer) + 1;
    found.push([start, body, end]);
    if (!bytes.subarray(end, closer).every(isBlank)) {
      throw closedEarly(
        `has text before */, which closes the comment; ${CURE}, and end the section with */ on a line of its own`,
      );
    }
  }
  return found;
}
