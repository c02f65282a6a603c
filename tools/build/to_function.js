// From a minified ES module to a function that `lib/pack/loader.ts` can call.

import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { parse } = require("sucrase/dist/parser/index.js");
const { TokenType } = require("sucrase/dist/parser/tokenizer/types.js");

/** Rewrites the few forms of `import` and `export` that esbuild prints. */
export function toFunction(module, idOf = (path) => path) {
  const { tokens } = parse(module, false, false, false);
  const textOf = (from, to = from) =>
    module.slice(tokens[from].start, tokens[to].end);
  const call = (name, at) => `${name}("${idOf(JSON.parse(textOf(at)))}")`;
  let code = "";
  let done = 0;
  function replace(from, to, text) {
    code += module.slice(done, tokens[from].start) + text;
    done = tokens[to].end;
  }

  // Imports are hoisted, as in a module.
  let head = "";
  for (const [i, { type }] of tokens.entries()) {
    if (type === TokenType._export) {
      const end = tokens.findIndex((_, j) => j > i && textOf(j) === "}");
      replace(
        i,
        end,
        "return" + textOf(i + 1, end).replace(/([\w$]+) as ([\w$]+)/g, "$2:$1"),
      );
    } else if (type !== TokenType._import) {
      if (textOf(i) === "import" && textOf(i + 2) === "meta") {
        throw new Error("A part uses import.meta");
      }
    } else if (textOf(i + 1) !== "(") {
      const at = tokens.findIndex(({ type }, j) =>
        j > i && type === TokenType.string
      );
      const names = at > i + 1 && textOf(i + 1, at - 2);
      // No part does anything by merely loading, so one that gives no name is not needed.
      if (names) head += `var ${toPattern(names)}=${call("$need", at)};`;
      replace(i, at + 1, "");
    } else if (textOf(i + 2).startsWith('"./')) {
      replace(i, i + 3, call("$later", i + 2));
    }
  }
  const body = (head + code + module.slice(done)).trim();
  return `function($need,$later){${body}${
    /return\{[^{]*$/.test(body) ? "" : ";return{}"
  }}`;
}

/** A built-in module is its own default and its own namespace. */
function toPattern(names) {
  const [, whole, some] = /^([\w$]+),(.*)/.exec(names) ?? [];
  if (whole) return `${whole},${toPattern(some)}=${whole}`;
  return names.replace(/^\* ?as /, "").replaceAll(" as ", ":");
}
