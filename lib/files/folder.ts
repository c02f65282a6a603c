// Names as paths: entries have no folders, only names that start alike.

/** A folder as the start of its names: `./a//b` is `a/b/`, and `.` is nothing. */
export function prefixOf(folder: string): string {
  return folder.normalize().split("/").filter((part) => part && part !== ".")
    .map((part) => part + "/").join("");
}

/** Every folder that some name is in, with no slash at its end. */
export function foldersOf(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of names) {
    for (let at = name.indexOf("/"); at > 0; at = name.indexOf("/", at + 1)) {
      folders.add(name.slice(0, at));
    }
  }
  return folders;
}
