const BY_NAME = /^(?:npm:|jsr:)?(?:@inlay\/)?inlay(?:@[^/]+)?(\/.+)?$/;
const BY_PATH =
  /\/inlay[^/]*\/(?:(?:pkg\/)?mod\.[jt]s|pkg\/(\w+)\.js|lib\/(\w+)\/mod\.ts)$/;

/** `inlay` or `inlay/…`, if a specifier names Inlay in any of the usual ways. */
export function entryPointOf(specifier: string): string | undefined {
  const byName = BY_NAME.exec(specifier);
  if (byName) return "inlay" + (byName[1] ?? "");
  const byPath = BY_PATH.exec(specifier);
  if (!byPath) return undefined;
  const name = byPath[1] ?? byPath[2];
  return name ? `inlay/${name}` : "inlay";
}
