// How a script reads its own entries, told without running it. What is not
// certain is unknown.

import ts from "typescript";
import { FORMATS, UNKNOWN_USAGE, type Usage } from "../types/usage.ts";
import { isImportMeta, metaMemberOf } from "./imports.ts";
import { inlayExportOf } from "./origin.ts";
import { type Code, findAll } from "./parse.ts";
import {
  itemsOf,
  literalOf,
  propertiesOf,
  regExpOf,
  resolved,
  type Trust,
} from "./values.ts";

const ENCODINGS = ["base64", "gzip"];

export function usageOf(code: Code): Usage {
  const calls = findAll(code.tree, ts.isCallExpression);
  const trusts: Trust = (call) =>
    inlayExportOf(code, call.expression) !== undefined;

  const typed = calls.filter(({ typeArguments }) =>
    typeArguments?.[0].getText() === "Entries"
  );
  const loads = typed.length > 0
    ? typed
    : calls.filter((call) => mayLoadItself(code, call));
  const usages = loads.map((call) => usageAt(code, call, trusts));
  if (new Set(usages.map((usage) => JSON.stringify(usage))).size !== 1) {
    return UNKNOWN_USAGE;
  }

  const [usage] = usages;
  const added = calls.filter((call) => methodOf(call) === "addFormat")
    .flatMap(({ arguments: [extensions] }) =>
      extensions && literalOf(code, extensions, trusts)
    );
  const isKnown = usage.unknown !== "all" &&
    added.every((each) => typeof each === "string");
  return {
    ...usage,
    unknown: isKnown ? [...usage.unknown, ...added as string[]] : "all",
  };
}

/** Whether an expression names the module that it stands in. */
export function isOwnLocation(code: Code, expression: ts.Expression): boolean {
  const node = resolved(code, expression, () => true);
  const isUrl = ts.isNewExpression(node) &&
    node.expression.getText() === "URL" &&
    node.arguments?.length === 1;
  if (isUrl) return isOwnLocation(code, node.arguments![0]);
  return isImportMeta(node) ||
    ["url", "filename", "path"].includes(metaMemberOf(node) ?? "");
}

/** A call of `load` on this module, or of a helper that is handed `import.meta`. */
function mayLoadItself(
  code: Code,
  { expression, arguments: [first] }: ts.CallExpression,
): boolean {
  if (!first || !isOwnLocation(code, first)) return false;
  const name = inlayExportOf(code, expression);
  return name ? name === "load" : isImportMeta(first);
}

function usageAt(code: Code, call: ts.CallExpression, trusts: Trust): Usage {
  if (inlayExportOf(code, call.expression) !== "load") return UNKNOWN_USAGE;
  const [, given] = call.arguments;
  const options = given
    ? propertiesOf(code, given, trusts)
    : new Map<string, ts.Expression>();
  if (!options) return UNKNOWN_USAGE;

  const [header, plugins] = [options.get("header"), options.get("plugins")];
  const pattern = header && regExpOf(resolved(code, header, trusts));
  if (header && !pattern) return { ...UNKNOWN_USAGE, header: "computed" };
  const names: Partial<Usage> = pattern
    ? { header: [pattern.source, pattern.flags] }
    : {};

  const items = plugins ? itemsOf(code, plugins, trusts) : [];
  if (!items) return { ...UNKNOWN_USAGE, ...names };
  const known: Usage["plugins"] = [];
  const unknown: string[] = [];
  let isAllUnknown = false;
  for (const item of items.map((each) => resolved(code, each, trusts))) {
    const name =
      ts.isCallExpression(item) && inlayExportOf(code, item.expression) || "";
    if (Object.hasOwn(FORMATS, name)) {
      const [argument] = (item as ts.CallExpression).arguments;
      const options = argument ? literalOf(code, argument, trusts) : {};
      known.push({ name, options: Object(options) });
      if (!options) unknown.push(...FORMATS[name]);
    } else if (!ENCODINGS.includes(name) && !onlyAdds(code, item, trusts)) {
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
function onlyAdds(code: Code, plugin: ts.Expression, trusts: Trust): boolean {
  const isMade = ts.isCallExpression(plugin);
  const own = functionOf(code, isMade ? plugin.expression : plugin, trusts);
  if (!own) return false;
  if (isMade) {
    const results = resultsOf(own);
    return results.length > 0 &&
      results.every((each) =>
        each && !ts.isCallExpression(each) && onlyAdds(code, each, trusts)
      );
  }
  const host = own.parameters[0]?.name;
  return !!host && ts.isIdentifier(host) &&
    code.referencesTo(host).every(({ parent: { parent: call } }) =>
      ts.isCallExpression(call) &&
      ["addFormat", "addEncoding"].includes(methodOf(call) ?? "")
    );
}

function functionOf(
  code: Code,
  expression: ts.Expression,
  trusts: Trust,
): ts.FunctionLikeDeclaration | undefined {
  const node = resolved(code, expression, trusts);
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
