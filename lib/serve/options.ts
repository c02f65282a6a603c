/** Options of {@linkcode serve}. Every name in them is relative to `root`. */
export interface ServeOptions {
  /** The folder of entries that is public, such as `"public"`. `""` is all of them. */
  root: string;
  /** The page for an unknown path, with 200, if the request accepts HTML by name. */
  fallback?: string;
  /** The page for a 404. */
  notFound?: string;
  /** Lets `/about` find `about.html`. */
  cleanUrls?: boolean;
  /** Globs of entries that browsers keep for a year. All else then gets `no-cache`. */
  immutable?: string | readonly string[];
  /** More headers for an entry, or another content type. It is asked once for each. */
  headers?(
    name: string,
  ): HeadersInit | Record<string, string | undefined> | undefined | void;
  /** The path that the handler is mounted at, such as `"/ui"`. */
  base?: string;
}

/** A fetch handler that answers every request. */
export interface Handler {
  /** The response to a request. */
  (request: Request): Promise<Response>;
  /** The same, but undefined in place of a 404 or a 405, so that other routes can follow. */
  match(request: Request): Promise<Response | undefined>;
}
