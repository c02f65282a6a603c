// Between bytes and text.

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes that own an ordinary buffer, as `Response` and `Blob` require. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** A string as UTF-8. Bytes pass through. */
export function toBytes(content: string | Uint8Array): Bytes {
  return typeof content === "string"
    ? encoder.encode(content)
    : content as Bytes;
}

/** UTF-8 as a string: a byte-order mark stays, and a bad byte is U+FFFD. */
export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** No UTF-8 has a byte from this on, and the marks of UTF-16 start with one. */
export const FIRST_OF_MARK = 0xfe;

// Rare.
/** The encoding that a byte-order mark announces, else UTF-8. */
export function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  // FF FE 00 00 announces UTF-32, which no runtime decodes.
  if (a === 0xff && b === 0xfe && (c !== 0 || d !== 0)) return "utf-16le";
  return a === 0xfe && b === 0xff ? "utf-16be" : "utf-8";
}

/** A file's text without its byte-order mark; undefined if it has none. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    const encoding = bytes[0] >= FIRST_OF_MARK ? encodingOf(bytes) : "utf-8";
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

// Rare.
/** The line, from 1, that holds `text[index]`. */
export function lineOf(text: string, index: number): number {
  let line = 1;
  for (let i = 0; i < index; i++) if (text.charCodeAt(i) === 10) line++;
  return line;
}

/** The line of the first byte that is not UTF-8, else 1. */
export function lineOfBadByte(bytes: Uint8Array): number {
  const text = fromUtf8(bytes);
  return lineOf(text, text.indexOf("\ufffd"));
}

/** It is kept, since making one takes longer than most texts do. */
let exact: InstanceType<typeof TextDecoder> | undefined;

/** Bytes as the text that gives them back; undefined if they need base64. */
export function exactText(bytes: Uint8Array): string | undefined {
  try {
    if (bytes.includes(0)) return undefined;
    return (exact ??= new TextDecoder("utf-8", {
      fatal: true,
      ignoreBOM: true,
    })).decode(
      bytes,
    );
  } catch {
    return undefined;
  }
}

/** Whether two byte arrays hold the same. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

// Rare.
export function joinBytes(parts: Uint8Array[]): Bytes {
  const result = new Uint8Array(
    parts.reduce((sum, { length }) => sum + length, 0),
  );
  let at = 0;
  for (const part of parts) {
    result.set(part, at);
    at += part.length;
  }
  return result;
}
