// A module's compiler settings and aliases: by Deno's rules in a project with a
// deno.json, and otherwise by Bun's.

import { dirname, join, resolve } from "@std/path";
import {
  createFilesMatcher,
  createPathsMatcher,
  parseTsconfig,
  type TsConfigResult,
} from "get-tsconfig";
import { existsSync } from "node:fs";
import { aliasKeyFor } from "../shipped/hooks/specifier.ts";
import type { DenoConfig } from "./deno_config.ts";
import { findAbove, findIn, type Json, memoized, readJson } from "./read.ts";

/** `compilerOptions`, as a file spells them. */
export type Settings = Record<string, unknown>;

export interface ProjectSettings {
  settingsOf(path: string): Settings;
  /** The specifiers or absolute paths that an alias stands for in a module, in the order to try them. */
  expandAlias(specifier: string, path: string): string[];
  /** The starts of specifiers that are aliases in a module, as `@/` may be. */
  aliasPrefixesOf(path: string): string[];
}

/** The compiler's options that change what code does when it runs. */
const MEANINGFUL = [
  "emitDecoratorMetadata",
  "experimentalDecorators",
  "jsx",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
  "useDefineForClassFields",
  "verbatimModuleSyntax",
];

const TSCONFIGS = ["tsconfig.json", "jsconfig.json"];

export function settingsIn(deno: DenoConfig | undefined): ProjectSettings {
  const configAt = memoized((file: string) => {
    const tsconfig = readTsconfig(file);
    const { config } = tsconfig;
    // The runtimes compile JavaScript too.
    const forAll = { ...config, compilerOptions: { allowJs: true } };
    return {
      ...tsconfig,
      includes: createFilesMatcher({ path: file, config: forAll }, true),
      pathsFor: orUndefined(() => createPathsMatcher(tsconfig)),
    };
  });

  /** A file and all that it references, in the order in which TypeScript prefers them. */
  function withReferences(top: string): ReturnType<typeof configAt>[] {
    const files = new Set([top]);
    for (const file of files) {
      for (const { path } of configAt(file).config.references ?? []) {
        const named = resolve(dirname(file), path);
        const next = named.endsWith(".json")
          ? named
          : join(named, TSCONFIGS[0]);
        if (existsSync(next)) files.add(next);
      }
    }
    const [own, ...references] = [...files].map(configAt);
    return deno ? [...references, own] : [own, ...references];
  }

  const tsconfigFor = memoized((path: string) => {
    const tops = deno
      ? deno.foldersFor(path).reverse().map((each) => findIn(each, TSCONFIGS))
      : [findAbove(path, TSCONFIGS)];
    const all = tops.flatMap((top) => top ? withReferences(top) : []);
    // Bun applies the nearest even to a module that it does not include.
    return all.find(({ includes }) => includes(path)) ??
      (deno ? undefined : all[0]);
  });

  return {
    settingsOf(path) {
      const all = deno?.compilerOptionsFor(path) ??
        tsconfigFor(path)?.config.compilerOptions ?? {};
      const settings = Object.fromEntries(
        Object.entries(all).filter(([name]) => MEANINGFUL.includes(name)),
      );
      // Deno's own mode gives what this one does, only sooner.
      if (settings.jsx === "precompile") settings.jsx = "react-jsx";
      return settings;
    },
    expandAlias(specifier, path) {
      const imports = deno?.importsFor(path) ?? {};
      const key = aliasKeyFor(specifier, imports);
      if (key) return [imports[key] + specifier.slice(key.length)];
      return tsconfigFor(path)?.pathsFor?.(specifier) ?? [];
    },
    aliasPrefixesOf(path) {
      const { paths = {} } = tsconfigFor(path)?.config.compilerOptions ?? {};
      return [
        ...Object.keys(deno?.importsFor(path) ?? {}),
        ...Object.keys(paths).map((pattern) => pattern.replace(/\*$/, "")),
      ].filter((key) => key.endsWith("/"));
    },
  };
}

/** The runtimes go on without a base that is not installed, and so does this. */
function readTsconfig(path: string): TsConfigResult {
  const files: string[] = [];
  const read = (file: string) => (files.push(file), readJson(file));
  const config = orUndefined(() => parseTsconfig(path, readingWith(read)));
  if (config) return { path, config };
  // A file that is not JSON is an error, which get-tsconfig has hidden.
  files.forEach(readJson);
  const alone = () => ({ ...readJson(path), extends: undefined });
  return { path, config: parseTsconfig(path, readingWith(alone)) };
}

/** get-tsconfig reads only UTF-8, and skips what it cannot parse. Its cache is the way to read for it. */
function readingWith(read: (file: string) => Json): Map<string, string> {
  const cache = new Map<string, string>();
  cache.get = (key) => {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return file && JSON.stringify(read(file));
  };
  return cache;
}

/** Undefined for a setting that get-tsconfig refuses.  */
function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
