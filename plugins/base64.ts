import {
  type Host,
  InlayError,
  lineOf,
  type Plugin,
} from "../lib/plugin/mod.ts";

/** Base64 with no whitespace in it. */
interface Codec {
  decodeBase64(text: string): Uint8Array;
  encodeBase64(bytes: Uint8Array): string;
}

const { fromBase64 } = Uint8Array as { fromBase64?(text: string): Uint8Array };

/** A character outside the alphabet, or padding with more data after it. */
const STRAY = /[^A-Za-z\d+/=\s]|=(?=\s*[^=\s])/u;

/** The `(base64)` encoding, wrapped at 76 columns. It is on by default. */
export function base64(): Plugin {
  return (host) => {
    if (fromBase64) return addTo(host);
    return import("./base64/portable.ts").then((codec) => addTo(host, codec));
  };
}

/** `codec` is for a runtime that has no base64 of its own. */
function addTo(host: Host, codec?: Codec): void {
  const decoder = new TextDecoder();
  host.addEncoding("base64", {
    decode(bytes) {
      const text = decoder.decode(bytes);
      try {
        if (fromBase64) return fromBase64(text);
      } catch {
        // It may only be whitespace that the native decoder does not know.
      }
      return decodeChecked(text, codec);
    },
    encode: (bytes) => encode(bytes, codec),
  });
}

// Rare.
function encode(bytes: Uint8Array, codec?: Codec): string {
  const text = codec?.encodeBase64(bytes) ??
    (bytes as unknown as { toBase64(): string }).toBase64();
  return text.replace(/.{1,76}/g, "$&\n");
}

// Rare.
function decodeChecked(text: string, codec?: Codec): Uint8Array {
  const stray = STRAY.exec(text);
  if (stray) {
    throw damaged(`${JSON.stringify(stray[0])} in`, lineOf(text, stray.index));
  }
  const digits = text.replace(/\s+/g, "");
  if (!hasWholeLength(digits)) throw damaged("the wrong length of");
  return (codec?.decodeBase64 ?? fromBase64!)(digits);
}

/** The codecs differ in what they let pass, so this is checked for both. */
function hasWholeLength(digits: string): boolean {
  const padding = digits.indexOf("=");
  return padding < 0
    ? digits.length % 4 !== 1
    : digits.length % 4 === 0 && digits.length - padding <= 2;
}

function damaged(what: string, line?: number): InlayError {
  const message = `has ${what} base64; add the file again`;
  return new InlayError("INVALID_CONTENT", message, { line });
}
