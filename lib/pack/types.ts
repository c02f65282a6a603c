// Inlay's types, for a packed script that is checked where Inlay is not installed.

import ts from "typescript";
import type { Binding } from "../code/imports.ts";
import type { Parts } from "../link/parts.ts";

/** The namespace that holds them. */
export const TYPES = "$Inlay";

/** An export that a script may name as a type: `local`, or `within.local`. */
export interface TypeUse {
  imported: string;
  local: string;
  within?: string;
  /** Whether no `const` declares the name, so that `typeof` needs one declared. */
  isMarkedType?: boolean;
}

export function typeUsesOf(
  { imported, local, isMarkedType, typeUses, valueUses }: Binding,
): TypeUse[] {
  if (imported !== "*") {
    const isNamed = typeUses.length > 0 ||
      valueUses.some(({ parent }) => ts.isExportSpecifier(parent));
    return isNamed ? [{ imported, local: local.text, isMarkedType }] : [];
  }
  return typeUses.flatMap(({ parent }) => {
    const member = ts.isQualifiedName(parent)
      ? parent.right
      : (parent as ts.PropertyAccessExpression).name;
    return member
      ? {
        imported: member.text,
        local: member.text,
        within: local.text,
        isMarkedType,
      }
      : [];
  });
}

/** Declarations of the exports in use and of all that they mention. Each statement is a list of lines. */
export function declareTypes(
  { types }: Parts,
  values: string[],
  uses: TypeUse[],
): string[][] {
  const known = uses.filter(({ imported }) => Object.hasOwn(types, imported));
  const names = new Set([...values, ...known.map(({ imported }) => imported)]);
  for (const name of names) {
    types[name].mentions.forEach((next) => names.add(next));
  }

  function alias({ imported, local, within, isMarkedType }: TypeUse): string[] {
    const { parameters } = types[imported];
    if (parameters) {
      const [declared, passed] = parameters;
      return [`type ${local}${declared} = ${TYPES}.${imported}${passed};`];
    }
    return isMarkedType
      ? [
        `${
          within ? "" : "declare "
        }const ${local}: typeof ${TYPES}.${imported};`,
      ]
      : [];
  }
  const aliasesIn = (
    namespace?: string,
  ) => [
    ...new Set(
      known.filter(({ within }) => within === namespace).flatMap(alias),
    ),
  ];
  const namespace = (
    name: string,
    members: string[],
  ) => [
    `declare namespace ${name} {`,
    ...members.map((member) => ` ${member}`),
    "}",
  ];

  return [
    namespace(TYPES, [...names].sort().map((name) => types[name].text)),
    ...aliasesIn(undefined).map((alias) => [alias]),
    ...[...new Set(known.flatMap(({ within }) => within ?? []))].map((name) =>
      namespace(name, aliasesIn(name))
    ),
  ];
}
