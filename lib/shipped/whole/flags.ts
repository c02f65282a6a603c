// The flags with which each runtime loads a tree by itself. The launcher and the
// shell header both use them.

import { DENO_CONFIG, FOR_BUN, PRELOAD, type Start } from "./plan.ts";

/** Deno's flags that the tree's own config replaces. Those of the first kind may have their value in the next word. */
const WITH_VALUE = /^(-c|--config|--import-map)$/;
const OF_CONFIG =
  /^(-c.|-P|--(no-)?config|--import-map|--permission-set|--(no-)?lock|--frozen|--vendor|--node-modules|--(no-)?check|--ext=)/;

export function withoutConfig(words: string[]): string[] {
  return words.filter((word, i) =>
    !WITH_VALUE.test(word) && !WITH_VALUE.test(words[i - 1] ?? "") &&
    !OF_CONFIG.test(word)
  );
}

export function denoFlags(root: string): string[] {
  return [
    `--config=${root}/${DENO_CONFIG}`,
    `--preload=${root}/${PRELOAD}.mjs`,
  ];
}

export function bunFlags(
  root: string,
  { bun = [], needsSettings }: Start,
): string[] {
  const preloads = [`${PRELOAD}.cjs`, ...needsSettings ? [FOR_BUN] : []];
  return [...preloads.map((path) => ["--preload", path]), ...bun].map((
    [flag, path],
  ) => `${flag}=${root}/${path}`);
}
