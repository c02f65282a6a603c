// A recording as an entry: a status line, headers, a blank line, the body.

import { decodeBase64, encodeBase64 } from "@std/encoding/base64";
import { readError } from "../../error.ts";
import type { AnyFiles } from "../../files/files.ts";
import { type Bytes, exactText, fromUtf8, toBytes } from "../../format/text.ts";
import { toBinary } from "./binary.ts";

export interface Recording {
  status: number;
  statusText: string;
  headers: [name: string, value: string][];
  body: Bytes;
  /** On a named tape, the body of the request; see `match/body.ts`. */
  request?: string;
  /** The content coding that a client of `node:http` gets the body in. */
  coding?: string;
  /** While it is being recorded, the body in that coding, as it came. */
  wire?: Bytes;
  /** While a failure is being recorded, what was thrown. */
  error?: unknown;
}

/** The status of a request that failed. Its status text is the error's code. */
export const NO_RESPONSE = 0;

/** Holds `request`. The test never sees it. */
const REQUEST = "inlay-request";

/** Marks a binary body, so that the head above it can stay readable. */
const BODY_ENCODING = "inlay-body";

/** Holds `coding`. */
const CODING = "inlay-coding";

export const OWN_HEADERS = [REQUEST, BODY_ENCODING, CODING];

const STATUS_LINE = /^HTTP\/[\d.]+ +([2-9]\d\d)(?: +([\t -~\x80-\xff]*))?$/i;
const FAILURE_LINE = /^NO RESPONSE()(?: +(\w*))?$/;
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+):([^\0\r]*)$/;

export function writeMessage(
  { status, statusText, headers, body, request, coding }: Recording,
): Bytes {
  const outcome = status === NO_RESPONSE ? "NO RESPONSE" : `HTTP/1.1 ${status}`;
  const lines = [
    outcome + (statusText && " " + statusText),
    ...request === undefined ? [] : [`${REQUEST}: ${request}`],
    ...coding ? [`${CODING}: ${coding}`] : [],
    ...headers.map(([name, value]) => `${name}:${value && " " + value}`),
  ];
  const text = exactText(body);
  if (text !== undefined) return toBytes([...lines, "", text].join("\n"));
  const wrapped = encodeBase64(body).replace(/.{1,76}/g, "$&\n");
  return toBytes(
    [...lines, `${BODY_ENCODING}: base64`, "", wrapped].join("\n"),
  );
}

export function readMessage(files: AnyFiles, name: string): Recording {
  const bytes = files.bytes(name);
  const fault = (line: number, predicate: string) =>
    readError(
      "INVALID_CONTENT",
      { ...files.locate(name, line), entry: name },
      predicate,
    );

  const head: string[] = [];
  let at = 0;
  while (at < bytes.length) {
    const end = bytes.indexOf(0x0a, at) + 1 || bytes.length;
    const line = fromUtf8(bytes.subarray(at, end)).replace(/\r?\n$/, "");
    at = end;
    if (/^[ \t]*$/.test(line)) break;
    // A header holds bytes. A typed character beyond them stands for its UTF-8.
    const isBytes = !/[^\0-\xff]/.test(line) || line.startsWith(REQUEST);
    head.push(isBytes ? line : toBinary(toBytes(line)));
  }

  const status = STATUS_LINE.exec(head[0] ?? "") ??
    FAILURE_LINE.exec(head[0] ?? "");
  if (!status) {
    throw fault(1, 'is not a status line; write one such as "HTTP/1.1 200 OK"');
  }
  const recording: Recording = {
    status: Number(status[1]),
    statusText: status[2] ?? "",
    headers: [],
    body: bytes.subarray(at),
  };
  for (let i = 1; i < head.length; i++) {
    const header = HEADER_LINE.exec(head[i]);
    if (!header) {
      throw fault(
        i + 1,
        'is not a header; write "name: value", and a blank line before the body',
      );
    }
    const field = header[1].toLowerCase();
    const value = header[2].replace(/^[ \t]+|[ \t]+$/g, "");
    if (field === REQUEST && name.startsWith("[")) {
      recording.request = value;
      continue;
    }
    if (field === CODING) {
      recording.coding = value;
      continue;
    }
    if (field !== BODY_ENCODING) {
      recording.headers.push([field, value]);
      continue;
    }
    try {
      if (value !== "base64") throw new Error(`${value} is not base64`);
      recording.body = decodeBase64(
        fromUtf8(recording.body).replace(/\s+/g, ""),
      );
    } catch {
      throw fault(
        i + 1,
        "announces a body that is not base64; record it again",
      );
    }
  }
  return recording;
}

/** Whether two entries hold the same answer: but for the date, or the words of a failure. */
export function sameAnswer(a: Uint8Array, b: Uint8Array): boolean {
  const [first, second] = [a, b].map((bytes) => {
    const [, head, body] = /^([^]*?)(?:\n\n|$)([^]*)/.exec(toBinary(bytes))!;
    return head.replace(/\ndate:.*/i, "") +
      (isFailure(bytes) ? "" : `\n\n${body}`);
  });
  return first === second;
}

export function isFailure(entry: Uint8Array): boolean {
  return fromUtf8(entry.subarray(0, 11)) === "NO RESPONSE";
}

/** The name of a key's nth recording. */
export function numbered(key: string, n: number): string {
  return n === 1 ? key : `${key} #${n}`;
}
