/** A package's name and the path within it, for a specifier that has them. */
export function splitBare(
  specifier: string,
): [name: string, subpath: string] | undefined {
  const [, name, subpath] =
    /^((?:@[^/]+\/)?[^./#:\\][^/:]*)(\/.*|)$/.exec(specifier) ?? [];
  return name ? [name, subpath] : undefined;
}
