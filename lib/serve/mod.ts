/**
 * Serves entries over HTTP.
 *
 * @module
 */

import { InlayError } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { type Asset, assetOf } from "./asset.ts";
import { respond } from "./respond.ts";

/** Options of {@linkcode serve}. */
export interface ServeOptions {
  /** The folder of entries that is public, such as `"public"`. `""` is all of them. */
  root: string;
}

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
export function serve(
  files: AnyFiles,
  options: ServeOptions,
): (request: Request) => Promise<Response> {
  const root = rootPrefix(options?.root);
  // A part of `combine` may be called like the root. Its label then must not
  // open a second way in, so listed names, where there are any, are the only ones.
  const listed = new Set(files.names().filter((name) => name.startsWith(root)));
  const isPublic = (name: string) =>
    listed.size > 0 ? listed.has(name) : files.has(name);
  const embedded = new Map<string, Promise<Asset>>();

  return async (request) => {
    const { method, url } = request;
    if (method !== "GET" && method !== "HEAD") {
      return plain(request, 405, "Method Not Allowed", { allow: "GET, HEAD" });
    }
    const [, rawPath, query = ""] =
      /^[^/]*\/\/[^/]*\/([^?#]*)(\?[^#]*)?/.exec(url) ?? [];
    const path = decodePath(rawPath);
    if (path === undefined) return plain(request, 400, "Bad Request");

    const isFolder = path === "" || path.endsWith("/");
    const name = root + path + (isFolder ? "index.html" : "");
    if (isPublic(name)) {
      const isEmbedded = files.stat(name).origin === "embedded";
      if (isEmbedded && !embedded.has(name)) {
        embedded.set(name, assetOf(files, name, true));
      }
      const asset = isEmbedded
        ? embedded.get(name)!
        : assetOf(files, name, false);
      return respond(request, await asset);
    }
    if (isFolder || !isPublic(`${name}/index.html`)) {
      return plain(request, 404, "Not Found");
    }
    // Relative, so that it holds under any mount point and cannot leave the site.
    const folder = encodeURIComponent(path.split("/").at(-1)!);
    const location = `./${folder}/${query}`;
    return plain(request, 301, "Moved Permanently", { location });
  };
}

function rootPrefix(root: unknown): string {
  if (typeof root === "string") {
    const parts = root.normalize().split("/");
    return parts.filter((part) => part && part !== ".").map((part) =>
      part + "/"
    ).join("");
  }
  throw new InlayError(
    "INVALID_ARGUMENT",
    'Cannot serve without a root: pass the folder of entries that is public, as in { root: "public" }',
  );
}

/** The path as part of a name; undefined if it is malformed or tries to climb. */
function decodePath(path?: string): string | undefined {
  if (path === undefined || /%2f/i.test(path)) return undefined;
  try {
    const decoded = path.includes("%")
      ? decodeURIComponent(path).normalize()
      : path;
    return /[\\\0]|(^|\/)\.\.?(\/|$)/.test(decoded) ? undefined : decoded;
  } catch {
    return undefined;
  }
}

function plain(
  { method }: Request,
  status: number,
  text: string,
  headers?: Record<string, string>,
): Response {
  return new Response(method === "HEAD" ? null : text + "\n", {
    status,
    headers: {
      "content-type": "text/plain; charset=UTF-8",
      "x-content-type-options": "nosniff",
      ...headers,
    },
  });
}
