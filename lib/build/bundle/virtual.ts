// The modules of a bundle that no file has. Some are written as CommonJS, because
// esbuild reads an import from CommonJS anew at each use, which keeps the name live.

import type { Parts } from "../../link/parts.ts";
import { DEFAULT } from "./rewrite/main_exports.ts";
import { HOST } from "./rewrite/module.ts";

type Kind =
  | "start"
  | "inlay"
  | "builtin"
  | "bun"
  | "required"
  | "external"
  | "fetched"
  | "fetching"
  | "main";

export const VIRTUAL = /^inlay-virtual:/;

/** What the bundle calls Inlay's exports, by entry point. */
export const INLAY = "$inlayExports";

export function virtual(kind: Kind, subject = ""): string {
  return `inlay-virtual:${kind}:${subject}`;
}

/** `entry` is the path of the bundle's entry point. */
export function virtualModule(id: string, entry: string, parts: Parts): string {
  const [, kind, subject] = /^[^:]+:(\w+):(.*)/s.exec(id)!;
  const name = JSON.stringify(subject);
  const sibling = (kind: Kind) => JSON.stringify(virtual(kind, subject));
  const sources: Record<Kind, () => string> = {
    start: () =>
      `import { offer } from ${JSON.stringify(entry)}; ${HOST}.take(offer());`,
    inlay: () => inlayModule(subject, parts),
    builtin: () => `module.exports = ${HOST}.builtin(${name});`,
    // Unlike Node's, Bun's built-in modules have a default export of their own.
    bun: () =>
      `export * from ${
        sibling("builtin")
      }; const all = ${HOST}.builtin(${name}); export default all.default ?? all;`,
    required: () => `module.exports = ${HOST}.scope("").require(${name});`,
    external: () =>
      `import ${sibling("fetching")}; export * from ${
        sibling("fetched")
      }; export { ${DEFAULT} as default } from ${sibling("fetched")};`,
    fetching: () => `await ${HOST}.fetchExternal(${name});`,
    fetched: () => `module.exports = ${HOST}.externals[${name}];`,
    main: () => "module.exports = $inlayLaunch.main.exports;",
  };
  return sources[kind as Kind]();
}

/** What the other modules find in place of the main script. */
export function mainModule(names: Iterable<string>): string {
  const list = Array.from(
    names,
    (name) => name === DEFAULT ? `${name} as default` : JSON.stringify(name),
  );
  return `export { ${list} } from ${JSON.stringify(virtual("main"))};`;
}

function inlayModule(entryPoint: string, parts: Parts): string {
  if (entryPoint === "inlay/record") {
    // Importing the recorder wraps `fetch`, which must happen in the order of the imports.
    return `${parts.relay}
      export const record = async (...given) =>
        (await $inlayLaunch.inlay("inlay/record")).record(...given);`;
  }
  const names = Object.keys(parts.shared.exports[entryPoint]);
  return `export const { ${names} } = ${INLAY}[${JSON.stringify(entryPoint)}];`;
}
