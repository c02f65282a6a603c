// Which script a project's tasks are for.

import { posix } from "node:path";
import { readdirSync } from "node:fs";
import { isFile, type Json, readText } from "../project/read.ts";

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/i;
const NEVER_MAIN = /[._-](test|spec|bench|config|d)\.\w+$/i;
const NOT_SOURCE = /^(\..*|node_modules|third_party|vendor|dist)$/;
const USUAL_NAME = /^(src\/)?(main|cli|index|app|mod)\.\w+$/;

/** The scripts in the working folder, and in the folders right below it. */
export function scriptsHere(folder = "."): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    const path = posix.join(folder, item.name);
    if (NOT_SOURCE.test(item.name)) return [];
    if (item.isDirectory()) return folder === "." ? scriptsHere(path) : [];
    return SCRIPT.test(path) && !NEVER_MAIN.test(path) && isFile(path)
      ? path
      : [];
  }).sort();
}

/** Undefined if nothing tells the scripts apart. */
export function mainAmong(
  scripts: string[],
  manifests: Json[],
): string | undefined {
  const named = (values: unknown[]) =>
    values.filter((each) => typeof each === "string")
      .map((each) => posix.normalize(each.replace(/^["']|["']$/g, "")))
      .find((path) =>
        SCRIPT.test(path) && !NOT_SOURCE.test(path.split("/")[0]) &&
        isFile(path)
      );
  const only = (list: string[]) => list.length === 1 ? list[0] : undefined;

  const inTasks = manifests.flatMap(({ tasks, scripts }) => {
    const { start, dev } = { ...scripts, ...tasks };
    return [start, dev].flatMap((task) =>
      String(task?.command ?? task).split(/\s+/)
    );
  });
  const declared = manifests.flatMap((
    { bin, module, main, exports },
  ) => [
    bin,
    ...Object.values(Object(bin)),
    module,
    main,
    exports,
    exports?.["."],
  ]);
  return named(inTasks) ??
    only(
      scripts.filter((path) => readText(path).includes("load(import.meta")),
    ) ??
    named(declared) ??
    only(scripts.filter((path) => USUAL_NAME.test(path))) ??
    only(scripts);
}
