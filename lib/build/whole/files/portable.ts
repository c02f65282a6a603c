// Warns of names that Windows and macOS cannot hold as Linux does.

import { groupBy } from "../../../code/parse.ts";
import { printable } from "../../../error.ts";
import { foldersOf } from "../../../files/folder.ts";
import type { Tree } from "./tree.ts";

const MOST_NAMED = 5;

const FORBIDDEN = /[<>:"|?*\\]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

export function nameWarnings({ files, folders, links }: Tree): string[] {
  const paths = [...files.keys(), ...folders, ...links.keys()];
  const all = [...new Set([...foldersOf(paths), ...paths])].sort();
  const clashes = [
    ...groupBy(all, (path) => path.normalize().toLowerCase()).values(),
  ]
    .filter((group) => group.length > 1);
  const forbidden = all.filter((path) => {
    const name = path.slice(path.lastIndexOf("/") + 1);
    return FORBIDDEN.test(name) || printable(name) !== name;
  });
  return [
    ...clashes.slice(0, MOST_NAMED).map((group) =>
      `Warning: ${
        group.join(" and ")
      } differ only in case, so Windows and macOS keep only one. Rename one, or pass --exclude.`
    ),
    ...forbidden.slice(0, MOST_NAMED).map((path) =>
      `Warning: Windows forbids the name ${path}, so the script cannot unpack there. Rename it, or pass --exclude.`
    ),
  ];
}
