/** A package's name and the path within it, for a specifier that has them. */
export function splitBare(
  specifier: string,
): [name: string, subpath: string] | undefined {
  const [, name, subpath] =
    /^((?:@[^/]+\/)?[^./#:\\][^/:]*)(\/.*|)$/.exec(specifier) ?? [];
  return name ? [name, subpath] : undefined;
}

/** The key of an import map that applies to a specifier: itself, or its longest start that ends in a slash. */
export function aliasKeyFor(
  specifier: string,
  aliases: Record<string, string>,
): string | undefined {
  if (Object.hasOwn(aliases, specifier)) return specifier;
  return Object.keys(aliases)
    .filter((key) => key.endsWith("/") && specifier.startsWith(key)).sort().at(
      -1,
    );
}
