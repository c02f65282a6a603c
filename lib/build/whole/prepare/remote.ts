// Modules from the web, as files of the tree.

import { createHash } from "node:crypto";
import { dirname, relative } from "node:path/posix";
import { applyEdits } from "../../../code/edits.ts";
import { importsOf } from "../../../code/imports.ts";
import { parseLeniently, replace } from "../../../code/parse.ts";
import { SIDE } from "../../../shipped/whole/plan.ts";

/** A remote module's path in the tree: with an extension that tells its kind, and only characters that any disk takes. */
export function remotePath(url: string, kind: string): string {
  const { host, pathname, search } = new URL(url);
  const plain = `${host}${pathname}`.replace(/[^\w/.@+-]/g, "_");
  const ending = kind === "js" ? /\.m?js$/ : new RegExp(`\\.m?${kind}$`);
  const isPlain = !search && plain.endsWith(pathname) && ending.test(plain);
  const mark = createHash("sha256").update(url).digest("hex").slice(0, 8);
  return `${SIDE}/remote/${isPlain ? plain : `${plain}-${mark}.${kind}`}`;
}

/** A remote module's text, with each import as a path from its place, which every runtime understands. */
export function withPaths(
  text: string,
  kind: string,
  place: string,
  placeOf: (specifier: string) => string | undefined,
): string {
  const code = parseLeniently({ file: place, text }, kind);
  return applyEdits(
    text,
    importsOf(code).flatMap(({ specifier, argument }) => {
      const target = specifier && placeOf(specifier);
      if (!target) return [];
      return replace(
        argument,
        JSON.stringify("./" + relative(dirname(`/${place}`), `/${target}`)),
      );
    }),
  );
}
