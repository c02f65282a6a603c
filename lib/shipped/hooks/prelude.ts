/** Puts statements before a module's own, on its first line, so that no line moves. */
export function withPrelude(source: string, statements: string[]): string {
  if (statements.length === 0) return source;
  return statements.join("") + source.replace(/^#!/, "//");
}
