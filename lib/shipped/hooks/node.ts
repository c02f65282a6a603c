// Has Node load a project's TypeScript, JSX and aliases, under their own names.

import type * as NodeModule from "node:module";
import { urlOfPath } from "../../platform/disk.ts";
import { builtin } from "../../platform/runtime.ts";
import type { Context, Hook, Hooks, Loaded, Resolved } from "./contract.ts";
import { withPrelude } from "./prelude.ts";
import { jsonAsModule, SHARED, sourceOf } from "./source.ts";
import { fileInProject, nameOf, plan } from "./tree.ts";

/** `entry` gives the URL of the script that this thread runs. */
export function hookNode(entry: string): void {
  const modules = builtin<
    typeof NodeModule & { registerHooks?(hooks: Hooks): void }
  >("node:module");
  Reflect.set(globalThis, Symbol.for(SHARED), { entry });
  globalThis.process.setSourceMapsEnabled(true);
  if (modules.registerHooks) return modules.registerHooks({ resolve, load });
  // Node imports this file once more, on the thread of its loader.
  modules.register(import.meta.url);
}

export const resolve: Hook<Resolved> = (specifier, context, next) => {
  // `require.ts` sees to these, which only `registerHooks` hears of.
  if (isRequire(context)) return next(specifier, context);
  const file = fileInProject(specifier, context.parentURL);
  return file
    ? { url: urlOfPath(file), shortCircuit: true }
    : next(specifier, context);
};

export const load: Hook<Loaded> = (url, context, next) => {
  if (isRequire(context) && !plan.compiled[nameOf(url)!]) {
    return next(url, context);
  }
  const name = nameOf(url);
  const format = name && plan.compiled[name];
  if (format === "commonjs") {
    // With a source, the older hooks would give it a lesser `require`.
    const source = hasSameThreadHooks() ? sourceOf(name!) : undefined;
    return { format, source, shortCircuit: true };
  }
  const source = name && moduleAt(name, context);
  return source
    ? { format: "module", source, shortCircuit: true }
    : next(url, context);
};

/** Undefined for what Node loads by itself. */
function moduleAt(
  name: string,
  { importAttributes }: Context,
): string | undefined {
  const { type } = importAttributes ?? {};
  if (type === "text" || type === "bytes") {
    const content =
      `process.getBuiltinModule("fs").readFileSync(new URL(import.meta.url))`;
    return `export default ${
      type === "text" ? `${content}.toString()` : `new Uint8Array(${content})`
    };`;
  }
  if (name.endsWith(".json")) {
    return type ? undefined : jsonAsModule(sourceOf(name));
  }
  if (!plan.compiled[name]) return undefined;
  return withPrelude(sourceOf(name), [
    `import.meta.main = import.meta.url === globalThis[Symbol.for("${SHARED}")].entry;`,
  ]);
}

function isRequire({ conditions }: Context): boolean {
  return [...conditions ?? []].includes("require");
}

function hasSameThreadHooks(): boolean {
  return "registerHooks" in builtin<object>("node:module");
}
