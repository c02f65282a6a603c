import { isAbsolute, relative, SEPARATOR } from "@std/path";

/** Whether a path is the folder, or lies below it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(SEPARATOR)[0] !== ".." && !isAbsolute(way);
}
