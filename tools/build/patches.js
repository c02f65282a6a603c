// Changes to other people's code. A new version of a package may no longer fit
// them, and then the build must fail, not go on without.

const applied = new Map();

/** Has esbuild load the files that match a filter through `contentsOf`. */
export function onPatch(builder, filter, contentsOf) {
  if (!applied.has(filter.source)) applied.set(filter.source, false);
  builder.onLoad({ filter }, async ({ path }) => {
    applied.set(filter.source, true);
    return { contents: await contentsOf(path) };
  });
}

export function patched(path, text, pattern, replacement) {
  if (text.search(pattern) >= 0) return text.replace(pattern, replacement);
  throw new Error(`Cannot patch ${path}: it no longer has ${pattern}`);
}

/** Call this once all is built. */
export function checkPatches() {
  const unused = [...applied].find(([, isApplied]) => !isApplied);
  if (unused) throw new Error(`Cannot patch ${unused[0]}: no file matches`);
}
