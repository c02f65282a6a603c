/**
 * Serves entries over HTTP.
 *
 * @module
 */

import type { AnyFiles } from "../files/files.ts";
import { type Answer, ANSWERER, toResponse } from "./exchange.ts";
import type { Handler, ServeOptions } from "./options.ts";
import { router } from "./route.ts";

export {
  type Middleware,
  middleware,
  type NodeRequest,
  type NodeResponse,
} from "./middleware.ts";
export type { Handler, ServeOptions };

/**
 * A fetch handler for `Deno.serve`, `Bun.serve` and Hono that serves the
 * entries under `root`, and no others.
 *
 * @example
 * ```ts
 * import { load } from "inlay";
 * import { serve } from "inlay/serve";
 * import { assertEquals } from "@std/assert";
 *
 * const files = await load({ source: "/*! __DATA__\n@@ www/index.html\nHi\n*\/" });
 * const handler = serve(files, { root: "www" });
 * const response = await handler(new Request("http://localhost/"));
 * assertEquals(await response.text(), "Hi\n");
 * ```
 */
export function serve(files: AnyFiles, options: ServeOptions): Handler {
  const answerer = router(files, options);
  async function handler(request: Request): Promise<Response> {
    const answer = answerer(request, false);
    // Most answers are ready, and an await is a measurable part of those.
    return toResponse(
      (answer instanceof Promise ? await answer : answer) as Answer,
    );
  }
  async function match(request: Request): Promise<Response | undefined> {
    const answer = await answerer(request, true);
    return answer && toResponse(answer);
  }
  return Object.assign(handler, {
    match,
    [ANSWERER]: { answerer, base: options.base },
  });
}
