// Node's rules for `import`, with Deno's conditions. Deno applies them only
// inside the project that it was started in.

import { initSync, parse } from "cjs-module-lexer";
import type * as NodeModule from "node:module";
import { exports, imports, type Package } from "resolve.exports";
import { exists } from "../../platform/disk.ts";
import { builtin } from "../../platform/runtime.ts";
import { splitBare } from "./specifier.ts";
import {
  fileAt,
  foldersAbove,
  isInPackage,
  manifestIn,
  ROOT,
  textOf,
} from "./tree.ts";

const DENO = {
  unsafe: true,
  conditions: ["deno", "node", "import", "module-sync"],
};

/** The file that a package's name, or a `#name`, stands for. Undefined if there is no such package. */
export function resolvePackage(
  specifier: string,
  importer: string,
): string | undefined {
  const folders = foldersAbove(importer);
  const own = folders.find(manifestIn) ?? ROOT;
  if (specifier[0] === "#") {
    const [target] = imports(manifestIn(own) as Package, specifier, DENO) ?? [];
    if (target?.[0] === ".") return fileAt(`${own}/${target}`);
    return target && (resolvePackage(target, importer) ?? target);
  }

  const [name, subpath] = splitBare(specifier) ?? [];
  if (!name) return undefined;
  const isOwnName = manifestIn(own)?.name === name && manifestIn(own)?.exports;
  const folder = isOwnName
    ? own
    : folders.map((each) => `${each}/node_modules/${name}`).find(exists);
  if (!folder) return undefined;
  const manifest = manifestIn(folder) ?? {};
  const [target] = exportsOf(manifest as Package, "." + subpath) ??
    [subpath || manifest.main || "index"];
  return fileAt(`${folder}/${target}`) ??
    (subpath ? undefined : fileAt(folder));
}

function exportsOf(manifest: Package, subpath: string): string[] | void {
  try {
    return exports(manifest, subpath, DENO);
  } catch (error) {
    throw Object.assign(error as Error, {
      code: "ERR_PACKAGE_PATH_NOT_EXPORTED",
    });
  }
}

/** The names that a CommonJS module offers to `import`. Undefined for an ES module. */
export function commonJsNames(
  file: string,
  source: string,
  seen = new Set([file]),
): string[] | undefined {
  if (!mayBeCommonJs(file, source)) return undefined;
  initSync();
  try {
    const { exports, reexports } = parse(source);
    const { resolve } = builtin<typeof NodeModule>("node:module").createRequire(
      file,
    );
    return [
      ...exports,
      ...reexports.flatMap((specifier) => {
        const next = orUndefined(() => resolve(specifier));
        if (!next?.startsWith(ROOT) || seen.has(next)) return [];
        return commonJsNames(next, textOf(next), seen.add(next)) ?? [];
      }),
    ];
  } catch (error) {
    return Object(error).code === "ERR_LEXER_ESM_SYNTAX" ? undefined : [];
  }
}

function mayBeCommonJs(file: string, source: string): boolean {
  if (/\.c[jt]s$/.test(file)) return true;
  if (!/(\.js|[\\/][^\\/.]+)$/.test(file)) return false;
  const { type } = manifestIn(foldersAbove(file).find(manifestIn) ?? ROOT) ??
    {};
  if (type) return type === "commonjs";
  return isInPackage(file.slice(ROOT.length).replaceAll("\\", "/")) ||
    /\brequire\b|\bexports\b|\b__(dir|file)name\b/.test(source);
}

function orUndefined(work: () => string): string | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
