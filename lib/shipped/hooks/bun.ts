// Has Bun run the compiled form of the modules whose meaning depends on settings.

import { urlOfPath } from "../../platform/disk.ts";
import { builtin, bun, globals } from "../../platform/runtime.ts";
import { FOR_BUN } from "../whole/plan.ts";
import { sourceOf } from "./source.ts";
import { nameOf, plan, ROOT } from "./tree.ts";

interface Builder {
  onLoad(
    options: { filter: RegExp },
    load: (args: { path: string }) => object,
  ): void;
}

/** Bun takes JSX and decorator settings from the working directory, and before 1.5 from no flag. */
export function hookBun(): void {
  const paths = plan.withSettings.map((name) =>
    `${ROOT}/${name}`.replace(
      /[^\w]/g,
      (char) => /[\\/]/.test(char) ? "[\\\\/]" : `\\${char}`,
    )
  );

  bun!.plugin({
    name: "inlay",
    setup: (builder: Builder) =>
      builder.onLoad(
        { filter: new RegExp(`^(${paths.join("|")})$`) },
        ({ path }) => ({
          contents: `${sourceOf(nameOf(urlOfPath(path))!)}\nexport {};`,
          loader: "js",
        }),
      ),
  });
  // A fork gets its parent's flags, and a worker must be told.
  const preload = [`${ROOT}/${FOR_BUN}`];
  const { execArgv } = globals.process;
  if (!execArgv.includes(`--preload=${preload}`)) {
    execArgv.push(`--preload=${preload}`);
  }
  const threads = builtin<object>("node:worker_threads");
  for (const holder of plan.hasWorkers ? [globalThis, threads] : []) {
    const Worker = new Proxy(Reflect.get(holder, "Worker"), {
      construct: (target, [script, options], newTarget) =>
        Reflect.construct(target, [script, {
          ...options,
          preload: preload.concat(options?.preload ?? []),
        }], newTarget),
    });
    Reflect.set(holder, "Worker", Worker);
  }
}
