// Bytes as a string of one character each, so that patterns can search them.

import type { Bytes } from "../../format/text.ts";

export function toBinary(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(at, at + 8192),
    );
  }
  return text;
}

export function fromBinary(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
