// Tells the failures that `--whole` would cure from those that it would meet too.

const curable = new WeakSet<object>();

/** Marks a refusal of what works as files, but not in a bundle. */
export function needingFiles<Failure extends object>(
  failure: Failure,
): Failure {
  curable.add(failure);
  return failure;
}

export function needsFiles(failure: unknown): boolean {
  return curable.has(Object(failure));
}
