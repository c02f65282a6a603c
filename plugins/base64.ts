import { InlayError, quote } from "../lib/error.ts";
import { fromUtf8, lineOf } from "../lib/format/text.ts";
import type { Plugin } from "../lib/plugin.ts";

interface Codec {
  decodeBase64(text: string): Uint8Array;
  encodeBase64(bytes: Uint8Array): string;
}

const { fromBase64, prototype: { toBase64 } } = Uint8Array as unknown as {
  fromBase64?(text: string): Uint8Array;
  prototype: { toBase64(): string };
};

/** The `(base64)` encoding, wrapped at 76 columns. It is on by default. */
export function base64(): Plugin {
  return async (host) => {
    const std: Codec | undefined = fromBase64
      ? undefined
      : await import("@std/encoding/base64");

    host.addEncoding("base64", {
      decode(bytes) {
        const text = fromUtf8(bytes);
        try {
          if (fromBase64) return fromBase64(text);
        } catch {
          // It may only be whitespace that the native decoder does not know.
        }
        const stray = /[^A-Za-z\d+/=\s]|=(?=\s*[^=\s])/u.exec(text);
        if (stray) {
          throw damaged(`${quote(stray[0])} in`, lineOf(text, stray.index));
        }
        try {
          return (fromBase64 ?? std!.decodeBase64)(text.replace(/\s+/g, ""));
        } catch {
          throw damaged("the wrong length of");
        }
      },
      encode: (bytes) =>
        // @std reuses the buffer of a Node Buffer, whose slice() is no copy.
        (std ? std.encodeBase64(new Uint8Array(bytes)) : toBase64.call(bytes))
          .replace(/.{1,76}/g, "$&\n"),
    });
  };
}

function damaged(what: string, line?: number): InlayError {
  const message = `has ${what} base64; add the file again`;
  return new InlayError("INVALID_CONTENT", message, { line });
}
