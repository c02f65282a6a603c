// What a whole build has found out, for the code that runs it.

import type { Fit } from "./machine.ts";

/** Where a tree keeps what Inlay adds to it. */
export const SIDE = ".inlay-whole";
export const HOOKS = `${SIDE}/hooks.mjs`;
export const PLAN = `${SIDE}/plan.json`;

export const DENO_CONFIG = ".inlay-deno.json";
export const FOR_BUN = `${SIDE}/bun.mjs`;
/** With `.mjs` for Deno, and `.cjs` for the others. */
export const PRELOAD = `${SIDE}/preload`;

/** Tells Inlay in the tree, in every thread and child, the tree's key and the file that was started: `KEY:PATH`. */
export const OUT_VARIABLE = "INLAY_TREE";

/** Has the launcher only unpack the tree, and print its folder. */
export const UNPACK_VARIABLE = "INLAY_UNPACK";

/** For the program itself. */
export const SCRIPT_VARIABLE = "INLAY_SCRIPT";

/** Tells a start of the hooks' file which script it stands for. */
export const FORKED = "INLAY_FORKED";

/** Ends the files in OUT, and tells on which line it stands. */
export function endOfFiles(key: string): string {
  return `\n// End of the files ${key}, on line `;
}

/** Where a module's JavaScript is, if it was compiled. */
export function compiledPath(path: string): string {
  return `${SIDE}/compiled/${path}.js`;
}

/** For the launcher. Paths are from the top of the tree. */
export interface Start {
  key: string;
  main: string;
  isCommonJs: boolean;
  hasLinks: boolean;
  hasPrograms: boolean;
  usesInlay: boolean;
  /** Whether Node needs help to load the project, and whether Deno does even with all permissions. */
  needsHooks: boolean;
  denoNeedsHooks: boolean;
  /** Whether the meaning of some ES module, or of some CommonJS, depends on compiler settings. */
  needsSettings: boolean;
  needsNewBun: boolean;
  /** Flags with paths that Bun must be started with, if it needs any. */
  bun?: [flag: string, path: string][];
  /** The unstable features that deno.json turns on, if any. */
  unstable?: string[];
  /** Each part with native code that the program needs, and the machines that it is there for. */
  platforms?: [label: string, Fit[]][];
  /** With `--platform`: the packages that only some machines unpack. */
  only?: [place: string, Fit][];
}

/** Where specifiers lead that only the project's settings explain. A key that ends in a slash is a prefix. */
export type Aliases = Record<string, string>;

/** For the hooks. */
export interface Plan {
  imports: Aliases;
  /** By module, where it differs from `imports`. */
  scopes: Record<string, Aliases>;
  /** The modules that were compiled, each with its format. */
  compiled: Record<string, "module" | "commonjs">;
  /** Whether any script mentions workers or forks. Hooking them loads modules, which takes time. */
  hasWorkers: boolean;
  hasForks: boolean;
  /** Whether the project may start Node on one of its own scripts. */
  startsItself: boolean;
  /** The compiled modules whose meaning depends on settings. */
  withSettings: string[];
}
