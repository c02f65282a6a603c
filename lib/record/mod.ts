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
import { type Fetch, tapeFetch } from "./catch/fetch.ts";
import { realFetch, replaceFetch, restoreFetch } from "./catch/global_fetch.ts";
import { addTape, claimContext, currentTape } from "./catch/open_tapes.ts";
import {
  checkOptions,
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
  /** The entries of a named tape that have not answered so far. */
  readonly unused: string[];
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
 * export async function test(t: { name: string }) {
 *   await using _tape = await record(import.meta, { name: t.name });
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
  checkOptions(options);
  const claim = options.global === false ? undefined : claimContext();
  // Joined before the file is read, so that nothing which another tape records falls between.
  const saver = mode === "record" || mode === "refresh"
    ? await (await import("./store/saver.ts")).Saver.join(
      from,
      mode === "refresh",
    )
    : undefined;
  const { file } = originOf(from);
  const player = new Player(
    file,
    await loadRecordings(from, saver !== undefined),
    mode,
    options,
    saver,
  );
  const http = claim && player.style.catchesAll
    ? await import("./catch/node_http.ts")
    : undefined;
  const play = tapeFetch(player, realFetch());

  let closed: Promise<void> | undefined;
  const fetch: Fetch = async (input, init) => {
    if (!closed) return await player.track(play(input, init));
    // A client that was made under this tape goes on under the next.
    const next = currentTape();
    if (next) return await next.fetch(input, init);
    const message =
      "Cannot fetch: the tape is closed; await every request before it closes";
    throw new InlayError("INVALID_ARGUMENT", message, { file });
  };
  if (claim) replaceFetch(fetch);
  const removeTape = claim && addTape(claim, { player, fetch });
  const restoreHttp = http?.interceptHttp();

  async function finish(): Promise<void> {
    removeTape?.();
    if (claim) restoreFetch();
    restoreHttp?.();
    if (!saver) return;
    await player.settled();
    saver.leave(player.style.prefix, player.unused());
  }
  const close = () => closed ??= finish();
  return {
    fetch,
    close,
    [Symbol.asyncDispose]: close,
    get unused() {
      return player.unused();
    },
  };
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
