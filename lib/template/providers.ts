// Adapters in the shapes that Eta and Nunjucks expect. Neither is imported.

import { InlayError, quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { foldersOf, prefixOf } from "../files/folder.ts";

/** The two methods through which Eta finds templates. */
export interface EtaProvider {
  /** The entry that a template's name stands for. */
  resolvePath(name: string, options?: { filepath?: string }): string;
  /** That entry's text. */
  readFile(name: string): string;
}

/** A Nunjucks loader. */
export interface NunjucksProvider {
  /** An entry's text, or null so that the next loader is asked. */
  getSource(name: string): { src: string; path: string; noCache: boolean };
  /** Whether a name starts from the template that holds it. */
  isRelative(name: string): boolean;
  /** The entry that a relative name stands for. */
  resolve(from: string, name: string): string;
}

/**
 * Lets Eta load templates, includes and layouts from entries:
 * `Object.assign(new Eta(), etaProvider(files))`.
 */
export function etaProvider(files: AnyFiles): EtaProvider {
  return {
    resolvePath(
      this: { config?: { defaultExtension?: string; views?: string } },
      name,
      options,
    ) {
      const extension = this.config?.defaultExtension ?? ".eta";
      const root = rootOf(files, this.config?.views ?? "");
      const fromRoot = resolveName(root, name.replace(/^\/+/, ""));
      const beside = name.startsWith("/")
        ? fromRoot
        : resolveName(options?.filepath ?? root, name);
      // A name that starts with `views` finds its entry too.
      const places = isRelative(name)
        ? [beside]
        : [beside, fromRoot, resolveName("", name)];
      const inside = places.filter((place) => place.startsWith(root));
      if (inside.length === 0) {
        const why = `it is outside views, ${quote(this.config!.views!)}`;
        throw new InlayError(
          "INVALID_ARGUMENT",
          `Cannot render ${quote(name)}: ${why}`,
        );
      }
      return inside.flatMap((place) => [place, place + extension])
        .find((place) => files.has(place)) ?? inside.at(-1)!;
    },
    readFile: (name) => files.text(name),
  };
}

/**
 * Lets Nunjucks load templates, includes and layouts from entries:
 * `new nunjucks.Environment(nunjucksProvider(files))`.
 */
export function nunjucksProvider(files: AnyFiles): NunjucksProvider {
  return {
    // Never cached, because an override may appear or change at any time.
    // Nunjucks's own type declarations leave out the null that it expects.
    getSource(name) {
      const path = files.has(name) ? name : resolveName("", name);
      return files.has(path)
        ? { src: files.text(path), path, noCache: true }
        : null!;
    },
    isRelative,
    resolve: resolveName,
  };
}

/** The folder of entries that Eta's `views` means. An absolute path is known by its end. */
function rootOf(files: AnyFiles, views: string): string {
  const path = prefixOf(views.replaceAll("\\", "/"));
  if (!/^([\\/]|[a-z]:)/i.test(views)) return path;
  const [longest = ""] = [...foldersOf(files.names())]
    .filter((folder) => `/${path}`.endsWith(`/${folder}/`))
    .sort((a, b) => b.length - a.length);
  return prefixOf(longest);
}

function isRelative(name: string): boolean {
  return /^\.\.?\//.test(name);
}

/** A name as seen from the folder of another. A leading `/` starts at the top. */
function resolveName(from: string, name: string): string {
  const parts = name.startsWith("/") ? [] : from.split("/").slice(0, -1);
  for (const part of name.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}
