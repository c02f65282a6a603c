import { InlayError, lineOf, type Plugin } from "../lib/plugin/mod.ts";

/** Base64 with no whitespace in it. */
interface Codec {
  decodeBase64(text: string): Uint8Array;
  encodeBase64(bytes: Uint8Array): string;
}

const { fromBase64, prototype: { toBase64 } } = Uint8Array as unknown as {
  fromBase64?(text: string): Uint8Array;
  prototype: { toBase64(): string };
};

const decoder = new TextDecoder();

/** A character outside the alphabet, or padding with more data after it. */
const STRAY = /[^A-Za-z\d+/=\s]|=(?=\s*[^=\s])/u;

/** The `(base64)` encoding, wrapped at 76 columns. It is on by default. */
export function base64(): Plugin {
  return (host) => {
    const add = (codec: Codec) =>
      host.addEncoding("base64", {
        decode: (bytes) => decode(bytes, codec),
        encode: (bytes) =>
          codec.encodeBase64(bytes).replace(/.{1,76}/g, "$&\n"),
      });
    if (!fromBase64) return import("./base64/portable.ts").then(add);
    add({
      decodeBase64: fromBase64,
      encodeBase64: (bytes) => toBase64.call(bytes),
    });
  };
}

function decode(bytes: Uint8Array, codec: Codec): Uint8Array {
  const text = decoder.decode(bytes);
  try {
    if (fromBase64) return fromBase64(text);
  } catch {
    // It may only be whitespace that the native decoder does not know.
  }
  const stray = STRAY.exec(text);
  if (stray) {
    throw damaged(`${JSON.stringify(stray[0])} in`, lineOf(text, stray.index));
  }
  const digits = text.replace(/\s+/g, "");
  if (!hasWholeLength(digits)) throw damaged("the wrong length of");
  return codec.decodeBase64(digits);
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
