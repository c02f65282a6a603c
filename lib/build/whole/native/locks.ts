// The checksums in a lock file.

import { basename } from "@std/path";
import { parse } from "yaml";
import {
  findIn,
  type Json,
  readJson,
  readText,
} from "../../../project/read.ts";

type Row = [nameAtVersion: string, integrity: string | undefined];

const READERS: Record<string, (file: string) => Row[]> = {
  "package-lock.json": npmRows,
  "npm-shrinkwrap.json": npmRows,
  "bun.lock": (file) =>
    Object.values<string[]>(readJson(file).packages ?? {}).map((
      row,
    ) => [row[0], row[3]]),
  "deno.lock": (file) =>
    Object.entries<Json>(readJson(file).npm ?? {}).map((
      [id, { integrity }],
    ) => [id.replace(/(?<=.@[^_]*)_.*/, ""), integrity]),
  "pnpm-lock.yaml": (file) =>
    Object.entries<Json>(parse(readText(file))?.packages ?? {})
      .map((
        [id, { resolution }],
      ) => [id.replace(/^\/|\(.*/g, ""), resolution?.integrity]),
  "yarn.lock": (file) =>
    Array.from(
      readText(file).matchAll(
        /^"?(@?[^@\s"]+)@.*\r?\n +version "(.*)"\r?\n(?: .*\r?\n)*? +integrity "?([^"\s]+)/gm,
      ),
      ([, name, version, integrity]) => [`${name}@${version}`, integrity],
    ),
};

function npmRows(file: string): Row[] {
  return Object.entries<Json>(readJson(file).packages ?? {}).map((
    [path, { name = path.replace(/.*node_modules\//, ""), version, integrity }],
  ) => [`${name}@${version}`, integrity]);
}

export interface Lock {
  file?: string;
  /** By `NAME@VERSION`. */
  checksums: Map<string, string | undefined>;
}

/** The first lock file in these folders. */
export function lockIn(folders: string[]): Lock {
  const file = folders.map((folder) => findIn(folder, Object.keys(READERS)))
    .find(Boolean);
  return {
    file,
    checksums: new Map(file ? READERS[basename(file)](file) : []),
  };
}
