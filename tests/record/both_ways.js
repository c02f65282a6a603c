// Runs one piece of work on a tape: recording, then replaying.

import { load } from "inlay";
import { textOf } from "../support/folder.js";
import { listen } from "../support/server.js";
import { taped, testFile } from "./origin.js";

export const post = (body, headers) => ({ method: "POST", body, headers });
export const namesIn = async (path) => (await load(path)).names();
export const named = (path, name, mode, work, options) =>
  taped(path, mode, work, { name, ...options });

/** Records `work`, then replays `again` with the server gone. */
export async function bothWays(handler, work, options, again = work) {
  const server = listen(handler);
  const path = testFile();
  const run = (mode, work) =>
    named(path, "t", mode, (fetch) => work(fetch, server.url), options);
  const live = await run("record", work).finally(server.close);
  return {
    live,
    replayed: await run("replay", again),
    stored: textOf(path),
    run,
  };
}
