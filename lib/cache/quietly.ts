/** For work on the cache that another process may have done or undone meanwhile, or that a read-only disk forbids. */
export function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // A later run tries again.
  }
}
