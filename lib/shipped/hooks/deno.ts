// Has Deno load a tree that lies outside the project it was started in.

import type * as NodeModule from "node:module";
import { InlayError } from "../../error.ts";
import { isAbsolute, urlOfPath } from "../../platform/disk.ts";
import { builtin, deno } from "../../platform/runtime.ts";
import type { Hooks } from "./contract.ts";
import { commonJsNames, resolvePackage } from "./packages.ts";
import { withPrelude } from "./prelude.ts";
import { isRequiring, keepRequireFromHooks } from "./require.ts";
import {
  IS_MAIN,
  jsonAsModule,
  moduleOf,
  SHARED,
  sourceOf,
  wasmAsModule,
} from "./source.ts";
import { aliasFor, fileAt, nameOf, pathOf, plan } from "./tree.ts";

/** `entry` is the URL of the script that this thread runs, and `onEntry` hears when its code starts. */
export function hookDeno(entry: string, onEntry = () => {}): void {
  const modules = builtin<
    typeof NodeModule & { registerHooks?(hooks: Hooks): void }
  >("node:module");
  if (!modules.registerHooks) {
    const message = `Cannot run this script on Deno ${
      deno!.version.deno
    }: upgrade to Deno 2.9`;
    throw new InlayError("IO", message);
  }
  Reflect.set(globalThis, Symbol.for(SHARED), {
    onEntry,
    required: (url: string) => modules.createRequire(url)(pathOf(url)),
    resolverFor: ({ url, resolve }: ImportMeta) => (specifier: string) =>
      /^\.{0,2}\//.test(specifier)
        ? resolve(specifier)
        : urlFor(specifier, url) ?? resolve(specifier),
  });

  function urlFor(specifier: string, parent?: string): string | undefined {
    const importer = nameOf(parent);
    if (importer === undefined) return undefined;
    const alias = aliasFor(specifier, importer);
    if (alias) return urlOfPath(alias);
    if (modules.isBuiltin(specifier)) {
      return specifier.replace(/^(node:)?/, "node:");
    }
    if (/^(\.{0,2}\/|\.\.?$|file:)/.test(specifier)) {
      const { href, search, hash } = new URL(specifier, parent);
      const file = fileAt(pathOf(href));
      return file && urlOfPath(file) + search + hash;
    }
    const target = resolvePackage(specifier, pathOf(parent!));
    if (target) {
      return isAbsolute(target) ? urlOfPath(target) : urlFor(target, parent);
    }
    if (specifier.includes(":")) return undefined;
    const error = new TypeError(
      `Cannot find package '${specifier}' imported from ${parent}`,
    );
    throw Object.assign(error, { code: "ERR_MODULE_NOT_FOUND" });
  }

  keepRequireFromHooks();
  modules.registerHooks({
    resolve(specifier, context, next) {
      const { conditions, parentURL } = context;
      // Deno's own `require` finds packages anywhere.
      if (conditions.includes("require")) return next(specifier, context);
      const url = urlFor(specifier, parentURL);
      const standIn = isRequiring() && /\.js$/.test(nameOf(url) ?? "") &&
        commonJsAsModule(url!);
      if (standIn) {
        return {
          url: `data:text/javascript,${encodeURIComponent(standIn)}`,
          shortCircuit: true,
        };
      }
      return url && !url.startsWith("node:")
        ? { url, shortCircuit: true }
        : next(url ?? specifier, context);
    },
    load(url, context, next) {
      const name = nameOf(url);
      if (name === undefined || context.importAttributes?.type) {
        return next(url, context);
      }
      const isUncompiled = /\.(m?ts|[jt]sx)$/.test(name) &&
        !plan.compiled[name];
      if (isUncompiled) return next(url, context);
      return {
        format: "module",
        source: moduleAt(url, name),
        shortCircuit: true,
      };
    },
  });

  function moduleAt(url: string, name: string): string {
    if (name.endsWith(".wasm")) return wasmAsModule(pathOf(url));
    const source = sourceOf(name);
    if (name.endsWith(".json")) return jsonAsModule(source);
    const standIn = commonJsAsModule(url, source);
    if (standIn) return standIn;
    return withPrelude(source, [
      ...url === entry ? [IS_MAIN, `${HOOKS}.onEntry();`] : [],
      // Deno calls no resolve hook for `import.meta.resolve`.
      ...source.includes("import.meta.resolve")
        ? [`import.meta.resolve = ${HOOKS}.resolverFor(import.meta);`]
        : [],
    ]);
  }
}

/** Undefined for an ES module. */
export function namesOffered(
  url: string,
  source = sourceOf(nameOf(url)!),
): string[] | undefined {
  const format = plan.compiled[nameOf(url)!];
  if (format === "module") return undefined;
  return commonJsNames(pathOf(url) + (format ? ".cjs" : ""), source);
}

const HOOKS = `globalThis[Symbol.for("${SHARED}")]`;

/** Undefined for an ES module. */
function commonJsAsModule(url: string, source?: string): string | undefined {
  const names = namesOffered(url, source);
  return names && moduleOf(`${HOOKS}.required(${JSON.stringify(url)})`, names);
}
