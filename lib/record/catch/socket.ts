// A socket that leads nowhere. It reads the one request that a client of
// `node:http` writes, so that the client itself stays the runtime's own.

import { Buffer } from "node:buffer";
import { Duplex } from "node:stream";
import { type Bytes, joinBytes } from "../../format/text.ts";

/** A request as it was written. */
export interface Written {
  method: string;
  target: string;
  headers: [name: string, value: string][];
  body: Bytes;
}

export class TapeSocket extends Duplex {
  readonly connecting = false;
  readonly #parser = this.#parse();
  readonly #onRequest: (request: Written) => void;
  #unread: Buffer = Buffer.alloc(0);
  timeout = 0;

  constructor(
    onRequest: (request: Written) => void,
    readonly encrypted: boolean,
  ) {
    super();
    this.#onRequest = onRequest;
  }

  /** Writes a response's head. With no length in it, the body ends with the connection. */
  writeHead(
    status: number,
    statusText: string,
    headers: Written["headers"],
  ): void {
    const lines = [
      `HTTP/1.1 ${status} ${statusText}`,
      ...headers.map((field) => field.join(": ")),
    ];
    this.push(Buffer.from(lines.join("\r\n") + "\r\n\r\n", "latin1"));
  }

  /** Only a real connection can fall idle, so the request that goes out takes this over. */
  setTimeout(milliseconds: number, listener?: () => void): this {
    this.timeout = milliseconds;
    if (listener && milliseconds > 0) this.once("timeout", listener);
    return this;
  }

  setNoDelay = () => this;
  setKeepAlive = () => this;
  ref = () => this;
  unref = () => this;
  address = () => ({});
  destroySoon = () => this.end();

  override _read(): void {}

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.#unread = this.#unread.length > 0
      ? Buffer.concat([this.#unread, chunk])
      : chunk;
    this.#parser.next();
    done();
  }

  /** Yields whenever it needs more bytes. */
  *#parse(): Generator<void, void> {
    const [method, target] = (yield* this.#line()).split(" ");
    const headers: Written["headers"] = [];
    for (let line; (line = yield* this.#line());) {
      const colon = line.indexOf(":");
      headers.push([line.slice(0, colon), line.slice(colon + 1).trim()]);
    }
    const valueOf = (wanted: string) =>
      headers.find(([name]) => name.toLowerCase() === wanted)?.[1] ?? "";
    if (/100-continue/i.test(valueOf("expect"))) {
      this.writeHead(100, "Continue", []);
    }

    const parts: Uint8Array[] = [];
    if (/chunked/i.test(valueOf("transfer-encoding"))) {
      for (
        let size;
        (size = parseInt(yield* this.#line(), 16)) > 0;
        yield* this.#line()
      ) {
        yield* this.#bytes(size, parts);
      }
    } else yield* this.#bytes(Number(valueOf("content-length")), parts);
    this.#onRequest({ method, target, headers, body: joinBytes(parts) });
  }

  *#line(): Generator<void, string> {
    let end;
    while ((end = this.#unread.indexOf("\r\n")) < 0) yield;
    const line = this.#unread.toString("latin1", 0, end);
    this.#unread = this.#unread.subarray(end + 2);
    return line;
  }

  *#bytes(size: number, parts: Uint8Array[]): Generator<void, void> {
    while (size > 0) {
      if (this.#unread.length === 0) yield;
      // A copy, since the client may use its buffer again.
      const part = new Uint8Array(this.#unread.subarray(0, size));
      this.#unread = this.#unread.subarray(part.length);
      size -= part.length;
      parts.push(part);
    }
  }
}
