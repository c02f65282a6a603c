import { InlayError, lineOf, type Plugin } from "../lib/plugin/mod.ts";

const { fromBase64, prototype: { toBase64 } } = Uint8Array as unknown as {
  fromBase64?(text: string): Uint8Array;
  prototype: { toBase64?(): string };
};

/** A character outside the alphabet, or padding with more data after it. */
const STRAY = /[^A-Za-z\d+/=\s]|=(?=\s*[^=\s])/u;

/** The `(base64)` encoding, wrapped at 76 columns. It is on by default. */
export function base64(): Plugin {
  return (host) => host.addEncoding("base64", { decode, encode });
}

function decode(bytes: Uint8Array): Uint8Array {
  const text = new TextDecoder().decode(bytes);
  try {
    if (fromBase64) return fromBase64(text);
  } catch {
    // It may only be whitespace that the native decoder does not know.
  }
  const stray = STRAY.exec(text);
  if (stray) {
    throw damaged(`${JSON.stringify(stray[0])} in`, lineOf(text, stray.index));
  }
  try {
    return (fromBase64 ?? decodeWithBuffer)(text.replace(/\s+/g, ""));
  } catch {
    throw damaged("the wrong length of");
  }
}

/** For Node 20. A Buffer takes any length, so that is checked here. */
function decodeWithBuffer(text: string): Uint8Array {
  const padding = text.indexOf("=");
  const isWhole = padding < 0
    ? text.length % 4 !== 1
    : text.length % 4 === 0 && text.length - padding <= 2;
  if (!isWhole) throw new RangeError("wrong length");
  return new Uint8Array(globalThis.Buffer.from(text, "base64"));
}

function encode(bytes: Uint8Array): string {
  const text = toBase64?.call(bytes) ??
    globalThis.Buffer.from(bytes).toString("base64");
  return text.replace(/.{1,76}/g, "$&\n");
}

function damaged(what: string, line?: number): InlayError {
  const message = `has ${what} base64; add the file again`;
  return new InlayError("INVALID_CONTENT", message, { line });
}
