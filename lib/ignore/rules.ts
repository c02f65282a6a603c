// Which files to leave out of a folder.

export interface Rules {
  /** Undefined for a path that stays in. */
  whySkip(path: string, isFolder: boolean): string | undefined;
  /** The rules that hold in a folder below. */
  within(folder: string): Rules;
}

export const NO_RULES: Rules = {
  whySkip: () => undefined,
  within: () => NO_RULES,
};

/** Leaves out what either of two rules leaves out. */
export function both(a: Rules, b: Rules): Rules {
  if (b === NO_RULES) return a;
  return {
    whySkip: (path, isFolder) =>
      a.whySkip(path, isFolder) ?? b.whySkip(path, isFolder),
    within: (folder) => both(a.within(folder), b.within(folder)),
  };
}
