// Scripts in memory, and what their failures must say.

import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { Buffer } from "node:buffer";
import { InlayError, load } from "inlay";

/** A script whose section holds `body` from line 3 on. */
export function withSection(body, code = "// code") {
  return `${code}\n/*! __DATA__\n${body}*/\n`;
}

export function read(body, options) {
  return load({ source: withSection(body) }, options);
}

/** The text of every entry. */
export function texts(files) {
  return Object.fromEntries(
    files.names().map((name) => [name, files.text(name)]),
  );
}

export function bytes(content, encoding) {
  return new Uint8Array(Buffer.from(content, encoding));
}

export function toBase64(content) {
  return Buffer.from(content).toString("base64");
}

/** Text as people save it. Every form must read as the plain one does. */
export const SAVED_AS = {
  "CRLF": (text) => bytes(text.replaceAll("\n", "\r\n")),
  "a byte-order mark": (text) => bytes("\ufeff" + text),
  "UTF-16LE": (text) => bytes("\ufeff" + text, "utf16le"),
  "UTF-16BE": (text) => bytes(Buffer.from("\ufeff" + text, "utf16le").swap16()),
};

/** Asserts an InlayError of this code whose message has each of `mentions`. */
export async function assertFails(action, code, ...mentions) {
  const error = await assertRejects(async () => await action(), InlayError);
  assertEquals(error.code, code, error.message);
  for (const text of mentions) assertStringIncludes(error.message, text);
  return error;
}
