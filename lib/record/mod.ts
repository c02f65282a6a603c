/**
 * Records a test's HTTP responses into the test file, and replays them offline.
 *
 * @module
 */

import { codeOf, InlayError } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { unsetIfForbidden } from "../platform/process.ts";
import { originOf, type ScriptLocation } from "../platform/script.ts";
import { combine } from "../reader/combine.ts";
import { load } from "../reader/load.ts";
import { type Fetch, inOrder, tapeFetch } from "./catch/fetch.ts";
import { currentFetch, realFetch, replaceFetch } from "./catch/global_fetch.ts";
import { namedRules } from "./named.ts";
import {
  checkOptions,
  type Mode,
  modeOf,
  type RecordOptions,
} from "./options.ts";
import { Player } from "./player.ts";
import { masksOf, plainRules } from "./rules.ts";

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
  const isNamed = options.name !== undefined;
  const isGlobal = options.global !== false;
  const http = isNamed && isGlobal ? await loadNodeHttp() : undefined;
  // Joined before the file is read, so that no other tape's take falls between.
  const saver = mode === "record" || mode === "refresh"
    ? await (await import("./store/saver.ts")).Saver.join(
      from,
      mode === "refresh",
    )
    : undefined;
  const files = await loadRecordings(from, saver !== undefined);
  const { file } = originOf(from);
  const masks = masksOf(options);
  const rules = (isNamed ? namedRules : plainRules)(options, masks[0]);
  const player = new Player({
    file,
    files,
    mode,
    options,
    rules,
    masks,
    saver,
  });
  const answer = inOrder(player);
  const play = tapeFetch(player, answer, realFetch());

  const underWay = new Set<Promise<unknown>>();
  async function track<T>(call: Promise<T>): Promise<T> {
    underWay.add(call);
    try {
      return await call;
    } catch (error) {
      // A miss quotes keys, which are masked already.
      throw codeOf(error) === "NO_RECORDING" ? error : masks[0].error(error);
    } finally {
      underWay.delete(call);
    }
  }

  let closed: Promise<void> | undefined;
  const fetch: Fetch = (input, init) => {
    if (!closed) return track(play(input, init));
    // A client that was made under this tape goes on under the next.
    const message =
      "Cannot fetch: the tape is closed; await every request before it closes";
    return currentFetch()?.(input, init) ??
      Promise.reject(new InlayError("INVALID_ARGUMENT", message, { file }));
  };
  const restoreFetch = isGlobal ? replaceFetch({ fetch, isNamed }) : undefined;
  const restoreHttp = http?.interceptHttp({
    isLive: (url) => !!options.live?.(url),
    answer: async (request, send) => (await track(answer(request, send)))[1],
  });

  const { prefix } = rules;
  const unused = () =>
    files.names().filter((name) =>
      prefix && name.startsWith(prefix) && !player.hasUsed(name)
    );

  async function finish(): Promise<void> {
    restoreFetch?.();
    restoreHttp?.();
    if (!saver) return;
    await Promise.allSettled(underWay);
    saver.leave(prefix, unused());
  }
  const close = () => closed ??= finish();
  return {
    fetch,
    close,
    [Symbol.asyncDispose]: close,
    get unused() {
      return unused();
    },
  };
}

let nodeHttp: Promise<typeof import("./catch/node_http.ts")> | undefined;

function loadNodeHttp(): NonNullable<typeof nodeHttp> {
  // The interceptor's logger reads these, from the moment that it loads.
  if (!nodeHttp) unsetIfForbidden(["DEBUG", "LOG_LEVEL"]);
  return nodeHttp ??= import("./catch/node_http.ts");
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
