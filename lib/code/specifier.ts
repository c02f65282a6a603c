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

/** A package's name and the path within it, for a specifier that has them. */
export function splitBare(
  specifier: string,
): [name: string, subpath: string] | undefined {
  const [, name, subpath] =
    /^((?:@[^/]+\/)?[^./#:\\][^/:]*)(\/.*|)$/.exec(specifier) ?? [];
  return name ? [name, subpath] : undefined;
}
