// How a script reads its own entries, told without running it. What is not
// certain is unknown.

import ts from "typescript";
import { FORMATS, UNKNOWN_USAGE, type Usage } from "../../types/usage.ts";
import { inlayExportOf } from "../origin.ts";
import { type Code, findAll } from "../parse.ts";
import { evaluate, itemsOf, regExpOf, resolved } from "../values.ts";
import { type Load, loadsIn, optionsOf } from "./loads.ts";

const ENCODINGS = ["base64", "gzip"];

export function usageOf(code: Code): Usage {
  const calls = findAll(code.tree, ts.isCallExpression);
  const isTyped = ({ typeArguments }: ts.CallExpression) =>
    typeArguments?.[0].getText() === "Entries";

  const usages = calls.some(isTyped)
    ? calls.filter(isTyped).map((call) =>
      usageWith(code, optionsOf(code, call))
    )
    : loadsIn(code).filter(({ isOwn }) => isOwn).map(({ options }) =>
      usageWith(code, options)
    );
  if (new Set(usages.map((usage) => JSON.stringify(usage))).size !== 1) {
    return UNKNOWN_USAGE;
  }

  const [usage] = usages;
  const added = calls.filter((call) => methodOf(call) === "addFormat")
    .flatMap(({ arguments: [extensions] }) =>
      extensions && evaluate(code, extensions)?.value
    );
  const isKnown = usage.unknown !== "all" &&
    added.every((each) => typeof each === "string");
  return {
    ...usage,
    unknown: isKnown ? [...usage.unknown, ...added as string[]] : "all",
  };
}

/** How one `load` reads, by its options. */
export function usageWith(code: Code, options: Load["options"]): Usage {
  if (!options) return UNKNOWN_USAGE;

  const [header, plugins] = [options.get("header"), options.get("plugins")];
  const pattern = header && regExpOf(resolved(code, header));
  if (header && !pattern) return { ...UNKNOWN_USAGE, header: "computed" };
  const names: Partial<Usage> = pattern
    ? { header: [pattern.source, pattern.flags] }
    : {};

  const items = plugins ? itemsOf(code, plugins) : [];
  if (!items) return { ...UNKNOWN_USAGE, ...names };
  const known: Usage["plugins"] = [];
  const unknown: string[] = [];
  let isAllUnknown = false;
  for (const item of items.map((each) => resolved(code, each))) {
    const name =
      ts.isCallExpression(item) && inlayExportOf(code, item.expression) || "";
    if (Object.hasOwn(FORMATS, name)) {
      const [argument] = (item as ts.CallExpression).arguments;
      const options = argument ? evaluate(code, argument)?.value : {};
      known.push({ name, options: Object(options) });
      if (!options) unknown.push(...FORMATS[name]);
    } else if (!ENCODINGS.includes(name) && !onlyAdds(code, item)) {
      isAllUnknown = true;
    }
  }
  return { plugins: known, unknown: isAllUnknown ? "all" : unknown, ...names };
}

function methodOf({ expression }: ts.CallExpression): string | undefined {
  return ts.isPropertyAccessExpression(expression)
    ? expression.name.text
    : undefined;
}

/** Whether a plugin stands in this script, and does nothing with its host but add to it. */
function onlyAdds(code: Code, plugin: ts.Expression): boolean {
  const isMade = ts.isCallExpression(plugin);
  const own = definitionOf(code, isMade ? plugin.expression : plugin);
  if (!own) return false;
  if (isMade) {
    const results = resultsOf(own);
    return results.length > 0 &&
      results.every((each) =>
        each && !ts.isCallExpression(each) && onlyAdds(code, each)
      );
  }
  const host = own.parameters[0]?.name;
  return !!host && ts.isIdentifier(host) &&
    code.referencesTo(host).every(({ parent: { parent: call } }) =>
      ts.isCallExpression(call) &&
      ["addFormat", "addEncoding"].includes(methodOf(call) ?? "")
    );
}

function definitionOf(
  code: Code,
  expression: ts.Expression,
): ts.FunctionLikeDeclaration | undefined {
  const node = resolved(code, expression);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return node;
  const declarations =
    ts.isIdentifier(node) && code.symbolOf(node)?.declarations || [];
  return declarations.filter(ts.isFunctionDeclaration).find(({ body }) => body);
}

function resultsOf(
  own: ts.FunctionLikeDeclaration,
): (ts.Expression | undefined)[] {
  if (!ts.isBlock(own.body!)) return [own.body];
  return findAll(own.body, ts.isReturnStatement)
    .filter((statement) =>
      ts.findAncestor(statement, ts.isFunctionLike) === own
    )
    .map(({ expression }) => expression);
}
