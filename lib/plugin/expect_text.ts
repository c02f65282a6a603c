import { InlayError } from "../error.ts";
import { decodeText, lineOfBadByte } from "../format/text.ts";

/** A format's input as text. Content that is not text arrives as bytes. */
export function expectText(value: unknown): string {
  return typeof value === "string" ? value : refuse(value);
}

// Rare.
function refuse(value: unknown): never {
  if (value instanceof Uint8Array) {
    if (decodeText(value) !== undefined) {
      const why =
        "is not UTF-8 text: it holds NUL, as UTF-16 with no byte-order mark does; save it as UTF-8";
      throw new InlayError("NOT_TEXT", why);
    }
    throw new InlayError("NOT_TEXT", "is not UTF-8 text; save it as UTF-8", {
      line: lineOfBadByte(value),
    });
  }
  const why = "is no longer text; check the order of the plugins";
  throw new InlayError("NOT_TEXT", why);
}
