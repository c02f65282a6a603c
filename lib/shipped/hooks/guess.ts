// The files that Bun and TypeScript try for a path that names none.

export const EXTENSIONS = [
  ".tsx",
  ".ts",
  ".jsx",
  ".mts",
  ".js",
  ".mjs",
  ".cts",
  ".cjs",
  ".json",
];

/** The path itself comes first. */
export function guessesFor(path: string): string[] {
  const typed = path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
  return [
    path,
    ...typed === path ? [] : [typed, typed + "x"],
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => `${path}/index${extension}`),
  ];
}
