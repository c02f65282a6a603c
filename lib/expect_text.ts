import { InlayError } from "./error.ts";

/** A format's input as text. Content that is not text arrives as bytes. */
export function expectText(value: unknown): string {
  if (typeof value === "string") return value;
  throw new InlayError(
    "NOT_TEXT",
    value instanceof Uint8Array
      ? "is not UTF-8 text; save it as UTF-8"
      : "is no longer text; check the order of the plugins",
  );
}
