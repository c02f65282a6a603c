/**
 * Turns an entry's content into a value, and back. To report a fault, throw an
 * `InlayError` whose message finishes the sentence "tool.ts:41 …", with the
 * `line` counted within the content; Inlay fills in the entry and the place.
 */
export interface Format {
  /** Gets text as a string, other content as bytes, or the last format's result. */
  // deno-lint-ignore no-explicit-any -- only the author knows what comes before
  read?(value: any, name: string): unknown;
  /** The inverse of `read`, for the writer. */
  // deno-lint-ignore no-explicit-any
  write?(value: any, name: string): unknown;
  /**
   * For the writer's `update`: changes `input`, which is what `read` was given,
   * as little as it takes to read as `value`. Without it, `write` is used.
   */
  // deno-lint-ignore no-explicit-any
  patch?(input: any, value: any, name: string): unknown;
}

/** A way to store bytes, which a header names as an attribute. */
export interface Encoding {
  /** Undoes the encoding. One that can inflate should stop at `maxBytes`. */
  decode(bytes: Uint8Array, maxBytes: number): Uint8Array | string;
  /** Applies the encoding, for the writer. */
  encode?(bytes: Uint8Array): Uint8Array | string;
}

/** What a plugin can add to. */
export interface Host {
  /** True for the writer. A plugin can leave unloaded what only `write` and `patch` need. */
  readonly isWriter?: boolean;
  /** Adds a format for names that end in one of the extensions. */
  addFormat(extensions: string | readonly string[], format: Format): void;
  /** Adds an encoding, or replaces the one of that name. */
  addEncoding(name: string, encoding: Encoding): void;
}

/** A function that adds formats and encodings. */
export type Plugin = (host: Host) => void | Promise<void>;
