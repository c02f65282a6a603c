// The unpacked tree, as the hooks see it. They lie in it, and so know where it is.

import { fromUtf8 } from "../../format/text.ts";
import {
  exists,
  parentOf,
  pathOfUrl,
  readFile,
  realPath,
  statIfThere,
} from "../../platform/disk.ts";
import { type Aliases, PLAN, type Plan } from "../whole/plan.ts";
import { guessesFor } from "./guess.ts";
import { aliasKeyFor } from "./specifier.ts";

export const ROOT = parentOf(parentOf(pathOf(import.meta.url)));

export const plan: Plan = JSON.parse(textOf(`${ROOT}/${PLAN}`));

export function textOf(path: string): string {
  return fromUtf8(readFile(path)).replace(/^\ufeff/, "");
}

export function pathOf(url: string): string {
  const plain = url.slice("file://".length);
  return /[%?#:]/.test(plain) ? pathOfUrl(new URL(url)) : plain;
}

/** The path from the top of the tree. Undefined for a URL outside it. */
export function nameOf(url?: string): string | undefined {
  const path = url?.startsWith("file:") && pathOf(url);
  if (!path || !path.startsWith(ROOT)) return undefined;
  return path.slice(ROOT.length + 1).replaceAll("\\", "/");
}

export function isInPackage(name: string): boolean {
  return /(^|\/)node_modules\//.test(name);
}

/** The real path of the file that a path stands for, if there is one. */
export function fileAt(path: string): string | undefined {
  const file = guessesFor(path).find((each) => statIfThere(each)?.isFile);
  return file && realPath(file);
}

/** The file that the project's settings give for a specifier in one of its modules. */
export function aliasFor(
  specifier: string,
  importer: string,
): string | undefined {
  if (isInPackage(importer)) return undefined;
  const aliases: Aliases = { ...plan.imports, ...plan.scopes[importer] };
  const key = aliasKeyFor(specifier, aliases);
  return key && fileAt(`${ROOT}/${aliases[key]}${specifier.slice(key.length)}`);
}

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  imports?: unknown;
}

const manifests = new Map<string, Manifest | undefined>();

export function manifestIn(folder: string): Manifest | undefined {
  if (!manifests.has(folder)) {
    const file = `${folder}/package.json`;
    manifests.set(folder, exists(file) ? JSON.parse(textOf(file)) : undefined);
  }
  return manifests.get(folder);
}

/** The folders that hold a file, from its own to the top of the tree. */
export function foldersAbove(file: string): string[] {
  const folder = parentOf(file);
  return folder.length > ROOT.length
    ? [folder, ...foldersAbove(folder)]
    : [folder];
}

/** The file for a specifier in a module of the project, where Node would find none. */
export function fileInProject(
  specifier: string,
  parent?: string,
): string | undefined {
  const importer = nameOf(parent);
  if (importer === undefined || isInPackage(importer)) return undefined;
  const isGuessed = plan.compiled[importer] &&
    /^\.\.?(\/[^?#]*)?$/.test(specifier);
  return aliasFor(specifier, importer) ??
    (isGuessed ? fileAt(pathOf(new URL(specifier, parent).href)) : undefined);
}
