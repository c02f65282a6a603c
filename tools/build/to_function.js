// From a minified ES module to a function that `lib/shipped/parts/loader.ts` can call.

import { createRequire } from "node:module";

const { parse } = createRequire(import.meta.url)("@babel/parser");

/** Rewrites the few forms of `import` and `export` that esbuild prints. */
export function toFunction(module, idOf = (path) => path) {
  const { body } = parse(module, { sourceType: "module" }).program;
  // Imports are hoisted, as in a module.
  let head = "";
  let code = "";
  let exports = [];
  for (const { type, specifiers, source, start, end } of body) {
    if (type === "ImportDeclaration") {
      // No part does anything by merely loading, so one that gives no name is not needed.
      if (specifiers.length > 0) {
        head += declare(specifiers, `$need("${idOf(source.value)}")`);
      }
    } else if (type === "ExportNamedDeclaration") {
      exports = specifiers.map(({ exported, local }) =>
        `${exported.name}:${local.name}`
      );
    } else {
      // With the line end after it, if there is one.
      code += module.slice(start, module[end] === "\n" ? end + 1 : end);
    }
  }
  if (code.includes("import.meta.")) parse(`async function part(){${code}}`);
  code = code.replace(
    /\bimport\(\s*("\.\/(?:[^"\\]|\\\n)+")\s*\)/g,
    (_, path) => `$later("${idOf(JSON.parse(path.replaceAll("\\\n", "")))}")`,
  );
  return `function($need,$later){${head}${code};return{${exports}}}`;
}

/** A built-in module is its own default and its own namespace. */
function declare(specifiers, module) {
  const whole = specifiers.find(({ imported }) => !imported)?.local.name;
  const named = specifiers.filter(({ imported }) => imported)
    .map(({ imported, local }) => `${imported.name}:${local.name}`);
  const variables = [
    whole && `${whole}=${module}`,
    named.length > 0 && `{${named}}=${whole ?? module}`,
  ];
  return `var ${variables.filter(Boolean)};`;
}
