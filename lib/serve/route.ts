// From a request's method and URL to the entry that answers it.

import type { AnyFiles } from "../files/files.ts";
import { prefixOf } from "../files/folder.ts";
import { nameTooLong } from "../limits.ts";
import type { Answer, Answerer, Question } from "./exchange.ts";
import { acceptsHtml } from "./negotiate.ts";
import type { ServeOptions } from "./options.ts";
import { type Refuse, respond, respondNotFound } from "./respond.ts";
import { openSite, type Site } from "./site.ts";

const PATH_AND_QUERY = /^[^/]*\/\/[^/]*\/([^?#]*)(\?[^#]*)?/;

/** A client chooses the host in a URL, so there is no end to them. */
const MAX_SHORTCUTS = 10_000;
const MAX_SHORTCUT_LENGTH = 500;

export function router(files: AnyFiles, options: ServeOptions): Answerer {
  const site = openSite(files, options);
  const fallback = site.page("fallback");
  const notFound = site.page("notFound");
  const base = prefixOf(options.base ?? "");
  const refuse = refuser(options.immutable !== undefined);

  // Taking a URL apart costs a tenth of a request, so it is done once for each.
  const shortcuts = new Map<string, ReturnType<Site["shortcut"]>>();
  function remember(url: string, name: string): void {
    if (shortcuts.size >= MAX_SHORTCUTS) shortcuts.clear();
    if (url.length <= MAX_SHORTCUT_LENGTH) {
      shortcuts.set(url, site.shortcut(name));
    }
  }

  function entryAt(path: string): string | undefined {
    const isFolder = path === "" || path.endsWith("/");
    const name = isFolder ? path + "index.html" : path;
    if (site.has(name)) return name;
    if (options.cleanUrls && !isFolder && site.has(name + ".html")) {
      return name + ".html";
    }
  }

  async function answerUnknown(
    request: Question,
    isOurs: boolean,
    passes: boolean,
  ): Promise<Answer | undefined> {
    if (
      isOurs && fallback && acceptsHtml(request.headers.get("accept")) &&
      site.has(fallback)
    ) {
      return respond(request, await site.asset(fallback, true), refuse);
    }
    if (passes) return undefined;
    if (notFound && site.has(notFound)) {
      return respondNotFound(request, await site.asset(notFound, true));
    }
    return refuse(
      request,
      404,
      "Not Found",
      fallback ? { vary: "accept" } : {},
    );
  }

  async function lookUp(
    request: Question,
    passes: boolean,
  ): Promise<Answer | undefined> {
    const { url } = request;
    const [, rawPath, query = ""] = PATH_AND_QUERY.exec(url) ?? [];
    const whole = decodePath(rawPath);
    if (whole === undefined) return refuse(request, 400, "Bad Request");
    if (base && whole + "/" === base) {
      return refuse(request, 301, "Moved Permanently", {
        location: `/${rawPath}/${query}`,
      });
    }
    if (!whole.startsWith(base)) return answerUnknown(request, false, passes);

    const path = whole.slice(base.length);
    const name = entryAt(path);
    if (name !== undefined) {
      const asset = await site.asset(name);
      // A clean URL may yet become the name of a new file.
      if (!query && name !== path + ".html") remember(url, name);
      return respond(request, asset, refuse);
    }
    if (!site.has(`${path}/index.html`)) {
      return answerUnknown(request, true, passes);
    }
    // Relative, so that it holds under any mount point and cannot leave the site.
    const folder = encodeURIComponent(path.split("/").at(-1)!);
    return refuse(request, 301, "Moved Permanently", {
      location: `./${folder}/${query}`,
    });
  }

  return (request, passes) => {
    const { method } = request;
    if (method !== "GET" && method !== "HEAD") {
      return passes
        ? undefined
        : refuse(request, 405, "Method Not Allowed", { allow: "GET, HEAD" });
    }
    const known = shortcuts.get(request.url)?.();
    return known ? respond(request, known, refuse) : lookUp(request, passes);
  };
}

/** The path as part of a name; undefined if it is malformed or tries to climb. */
function decodePath(path?: string): string | undefined {
  if (path === undefined || /%2f/i.test(path)) return undefined;
  try {
    let decoded = path;
    if (path.includes("%")) {
      decoded = decodeURIComponent(path);
      if (nameTooLong(decoded)) return undefined;
      decoded = decoded.normalize();
    }
    return /[\\\0]|(^|\/)\.\.?(\/|$)/.test(decoded) ? undefined : decoded;
  } catch {
    return undefined;
  }
}

function refuser(noCache: boolean): Refuse {
  return ({ method }, status, text, headers) => ({
    status,
    body: method === "HEAD" ? null : text + "\n",
    headers: {
      "content-type": "text/plain; charset=UTF-8",
      "x-content-type-options": "nosniff",
      ...noCache && { "cache-control": "no-cache" },
      ...headers,
    },
  });
}
