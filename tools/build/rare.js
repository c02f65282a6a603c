// Keeps what few starts need from being parsed. In the source, the line
// `// Rare.` stands above such a function or class. It goes into a string, with
// all that only it uses, and the string is compiled when one of them is first needed.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { esbuild } from "./bundle.js";
import { ROOT } from "./entries.js";

const { parse } = createRequire(import.meta.url)("@babel/parser");

const MARKED =
  /^\/\/ Rare\b.*\n(?:\/\*\*[^]*?\*\/\n)?(?:export )?(?:async )?(?:function\*?|class) (\w+)/gm;

/** Every name that is used as a variable below a node. */
function namesIn(node, found = [], isVariable = true) {
  if (node?.type === "Identifier" && isVariable) found.push(node);
  const target = node?.type === "UpdateExpression"
    ? node.argument
    : /^(AssignmentExpression|For(In|Of)Statement)$/.test(node?.type) &&
      node.left;
  if (target && !/^(MemberExpression|VariableDeclaration)$/.test(target.type)) {
    for (const name of namesIn(target)) name.isAssigned = true;
  }
  if (node?.type === "ObjectProperty" && node.shorthand) {
    node.value.isShort = true;
  }
  for (
    const [key, child] of Object.entries(
      node && typeof node === "object" ? node : {},
    )
  ) {
    const isMember = (key === "property" || key === "key") && !node.computed;
    if (key !== "loc" && node.type !== "PrivateName") {
      namesIn(child, found, !isMember);
    }
  }
  return found;
}

/** The top-level declarations of a bundle, each with the file that it came from. */
function declarationsIn(text) {
  const { program, comments } = parse(text, {
    sourceType: "module",
    attachComment: false,
  });
  const fileAt = (offset) =>
    comments.findLast(({ start, value }) =>
      start < offset && /^ \S+\.[jt]s$/.test(value)
    ).value.trim();
  const declarations = program.body.flatMap((node) =>
    node.declarations ?? (node.id ? node : [])
  ).map((node) => ({
    node,
    file: fileAt(node.start),
    declares: namesIn(node.id).map(({ name }) => name),
    uses: namesIn(node),
  }));
  const exports = program.body.flatMap(({ specifiers = [] }) => specifiers);
  return { declarations, exports };
}

/**
 * From a bundle that is not minified to two bodies of functions. In such a bundle
 * no inner name hides an outer one. `rare` takes `$usual` and gives its exports;
 * `usual` gives the bundle's, and calls `$rare()` for those of `rare`.
 */
function split(text) {
  const { declarations, exports } = declarationsIn(text);
  const byName = new Map(
    declarations.flatMap((each) => each.declares.map((name) => [name, each])),
  );
  const isMarked = ({ file, declares: [name] }) =>
    Array.from(readFileSync(resolve(ROOT, file), "utf8").matchAll(MARKED)).some(
      (
        [, marked],
      ) => name.replace(/\d+$/, "") === marked.replace(/\d+$/, ""),
    );

  const usual = new Set(
    exports.map(({ local }) => byName.get(local.name)).filter((each) =>
      !isMarked(each)
    ),
  );
  for (const { uses } of usual) {
    for (const each of uses.flatMap(({ name }) => byName.get(name) ?? [])) {
      if (!isMarked(each)) usual.add(each);
    }
  }
  const isRare = (name) => byName.has(name) && !usual.has(byName.get(name));
  const [given, taken] = [new Set(), new Set()];
  // Short keys, since the minifier leaves keys alone.
  const keyOf = (names, name) => [...names.add(name)].indexOf(name);

  function print(declaration) {
    const { node, uses } = declaration;
    let code = text.slice(node.start, node.end);
    for (const use of [...new Set(uses)].sort((a, b) => b.start - a.start)) {
      if (!usual.has(declaration)) {
        if (byName.has(use.name) && !isRare(use.name)) given.add(use.name);
      } else if (isRare(use.name)) {
        const call = `${use.isShort ? `${use.name}:` : ""}(0,$rare()[${
          keyOf(taken, use.name)
        }])`;
        code = code.slice(0, use.start - node.start) + call +
          code.slice(use.end - node.start);
      }
    }
    return node.type === "VariableDeclarator" ? `var ${code};` : code;
  }
  const printed = (wanted) =>
    declarations.filter((each) => usual.has(each) === wanted).map(print).join(
      "\n",
    );
  const members = exports.map(({ local, exported }) =>
    isRare(local.name)
      ? `get ${exported.name}() { return $rare()[${
        keyOf(taken, local.name)
      }]; }`
      : `${exported.name}: ${local.name}`
  );
  const [usualCode, rareCode] = [printed(true), printed(false)];
  // The rare code is handed each variable's value once, and would not see a change.
  const changing = declarations.flatMap(({ uses }) => uses)
    .find(({ name, isAssigned }) => isAssigned && given.has(name));
  if (changing) {
    const { file } = byName.get(changing.name);
    throw new Error(
      `Code marked "// Rare." uses ${changing.name} of ${file}, which changes; keep it in an object, or remove the mark`,
    );
  }
  return {
    usual: `${usualCode}\nvar $made, $rare = () => $made ??= $need("RARE")([${[
      ...given,
    ]}]); return { ${members} };`,
    rare: `return ([${[...given]}]) => { ${rareCode}\nreturn [${[
      ...taken,
    ]}]; };`,
  };
}

/** Two parts for `lib/shipped/parts/loader.ts`. `rareId` is what the second is called, and `idOf` gives the id of one that is imported on demand. */
export function withRareApart(text, rareId, idOf) {
  const later = text.replace(
    /\bimport\("(\.\/[^"]+)"\)/g,
    (_, path) => `$later("${idOf(path)}")`,
  );
  return Promise.all(
    Object.values(split(later)).map(async (body) => {
      const { code } = await esbuild.transform(
        `x = function($need, $later) { ${body.replace("RARE", rareId)} }`,
        { minify: true, lineLimit: 300, target: "node20" },
      );
      return code.replace(/^x=|;\s*$/g, "");
    }),
  );
}
