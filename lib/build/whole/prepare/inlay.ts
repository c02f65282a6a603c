// The Inlay that a whole build supplies as `node_modules/inlay`. It is the
// command's own, with only the parts that are used.

import { functionOf } from "../../../link/block.ts";
import { link, type Taken, usedOf } from "../../../link/link.ts";
import type { Parts } from "../../../link/parts.ts";
import { VERSION } from "../../../version.ts";
import type { Tree } from "../files/tree.ts";

const HOME = "node_modules/inlay";

/** These take a script's location first; see `shipped/hooks/own.ts`. */
const LOCATING = ["load", "edit", "record"];

/** The path in the tree of an entry point. */
export function inlayPath(entryPoint: string): string {
  return `${HOME}/${entryPoint.split("/")[1] ?? "mod"}.js`;
}

/** Gives the notices of the code that it adds. `main` is the main script's path in the tree. */
export function addInlay(
  tree: Tree,
  taken: Taken[],
  main: string,
  parts: Parts,
): string[] {
  const offered = parts.shared.exports;
  const used = usedOf(parts, taken);
  // The archive is compressed, and its key must not depend on the runtime that compresses.
  const { call, notices } = link(parts, used, { compresses: false });
  tree.put(
    `${HOME}/core.js`,
    `export const link = ${functionOf(`"use strict";return ${call}`)}();
export const locating = ${parts.whole.own}(import.meta.url, ${
      JSON.stringify(main)
    });\n`,
  );

  const exports: Record<string, string> = {};
  for (const [entryPoint, { names }] of used) {
    const path = inlayPath(entryPoint);
    exports[entryPoint.replace("inlay", ".")] = "." + path.slice(HOME.length);
    tree.put(
      path,
      [
        'import { link, locating } from "./core.js";',
        // Importing the recorder wraps `fetch`, which must happen in the order of the imports.
        ...entryPoint === "inlay/record" ? [`{${parts.relay}}`] : [],
        `const all = await link(${JSON.stringify(entryPoint)});`,
        ...Object.keys(offered[entryPoint]).map((name) =>
          `export const ${name} = ${
            LOCATING.includes(name) && names.has(name)
              ? `locating(all.${name}, "${name}")`
              : `all.${name}`
          };`
        ),
        "",
      ].join("\n"),
    );
  }
  tree.put(
    `${HOME}/package.json`,
    JSON.stringify({
      name: "inlay",
      version: VERSION,
      type: "module",
      exports,
    }),
  );
  return notices;
}
