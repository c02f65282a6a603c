/**
 * Records a test's HTTP responses into the test file, and replays them offline.
 *
 * @module
 */

import { codeOf, InlayError } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { originOf, type ScriptLocation } from "../platform/script.ts";
import { combine } from "../reader/combine.ts";
import { load } from "../reader/load.ts";
import { type Fetch, tapeFetch } from "./fetch.ts";
import { realFetch, replaceFetch } from "./global.ts";
import { Mask } from "./mask.ts";
import {
  checkLists,
  type Mode,
  modeOf,
  type RecordOptions,
} from "./options.ts";
import { Player } from "./player.ts";

export type { Fetch, Mode, RecordOptions };

/** An open tape. Close it, or declare it with `await using`. */
export interface Tape extends AsyncDisposable {
  /** `fetch`, through this tape. */
  fetch: Fetch;
  /** Restores the global `fetch`, waits for requests under way, and saves. */
  close(): Promise<void>;
}

/**
 * Opens the recordings of a file, and answers `fetch` from them until the tape
 * is closed. With `INLAY_RECORD=1`, what is missing is fetched and stored.
 *
 * @example
 * ```ts no-run
 * import { record } from "inlay/record";
 *
 * export async function test() {
 *   await using _tape = await record(import.meta);
 *   const response = await fetch("https://example.com/");
 *   console.log(await response.text());
 * }
 * ```
 */
export async function record(
  from: ScriptLocation,
  options: RecordOptions = {},
): Promise<Tape> {
  const mode = modeOf(options);
  checkLists(options);
  // Joined before the file is read, so that no other tape's take falls between.
  const shelf = mode === "record" || mode === "refresh"
    ? await (await import("./shelf.ts")).Shelf.join(from, mode === "refresh")
    : undefined;
  const files = await loadRecordings(from, shelf !== undefined);
  const { file } = originOf(from);
  const mask = new Mask(options.redact);
  const player = new Player({ file, files, mode, options, mask, shelf });
  const play = tapeFetch(player, realFetch());

  const underWay = new Set<Promise<unknown>>();
  let closed: Promise<void> | undefined;
  const fetch: Fetch = async (input, init) => {
    if (closed) {
      const message =
        "Cannot fetch: the tape is closed; await every request before it closes";
      throw new InlayError("INVALID_ARGUMENT", message, { file });
    }
    const call = play(input, init);
    underWay.add(call);
    try {
      return await call;
    } catch (error) {
      throw mask.error(error);
    } finally {
      underWay.delete(call);
    }
  };
  const restore = options.global === false ? undefined : replaceFetch(fetch);

  async function finish(): Promise<void> {
    restore?.();
    if (!shelf) return;
    await Promise.allSettled(underWay);
    await shelf.leave();
  }
  const close = () => closed ??= finish();
  return { fetch, close, [Symbol.asyncDispose]: close };
}

/** A file with no section yet has no recordings; nor has one about to be created. */
async function loadRecordings(
  from: ScriptLocation,
  mayBeNew: boolean,
): Promise<AnyFiles> {
  try {
    return await load(from);
  } catch (error) {
    const { code, cause } = error as InlayError;
    if (code === "NO_SECTION" || (mayBeNew && codeOf(cause) === "ENOENT")) {
      return combine({});
    }
    throw error;
  }
}
