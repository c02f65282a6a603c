// Hooks hold for one thread. So a worker or a fork first sets them up, and then runs its script.

import type * as ChildProcess from "node:child_process";
import type * as NodeModule from "node:module";
import type * as Threads from "node:worker_threads";
import { absolute, urlOfPath } from "../../platform/disk.ts";
import { builtin, globals } from "../../platform/runtime.ts";
import { FORKED } from "../whole/plan.ts";
import { nameOf, pathOf, ROOT } from "./tree.ts";

type Constructor = new (
  script: unknown,
  options?: { eval?: boolean },
) => object;

/** The script that a worker runs in place of one of the tree's. */
function starterFor(script: unknown, isPath: boolean): unknown {
  const text = String(script);
  const isUrl = /^[a-z]{2,}:/.test(text);
  if (!isUrl && !isPath) return script;
  const url = isUrl ? text : urlOfPath(absolute(text));
  if (nameOf(url) === undefined) return script;
  const [hooks, entry] = [import.meta.url, url].map((each) =>
    JSON.stringify(each)
  );
  const code = `import { runWorker } from ${hooks}; await runWorker(${entry});`;
  return new URL("data:text/javascript," + encodeURIComponent(code));
}

function wrapped(Worker: unknown, takesPaths: boolean): unknown {
  return new Proxy(Worker as Constructor, {
    construct: (target, [script, options], newTarget) =>
      Reflect.construct(target, [
        options?.eval ? script : starterFor(script, takesPaths),
        options,
      ], newTarget),
  });
}

export function hookWorkers(): void {
  const web = Reflect.get(globalThis, "Worker");
  if (web) Reflect.set(globalThis, "Worker", wrapped(web, false));
  const threads = builtin<typeof Threads>("node:worker_threads");
  Reflect.set(threads, "Worker", wrapped(threads.Worker, true));
  builtin<typeof NodeModule>("node:module").syncBuiltinESMExports();
}

export function hookForks(): void {
  const children = builtin<typeof ChildProcess>("node:child_process");
  children.fork = new Proxy(children.fork, {
    apply(fork, self, [script, ...rest]) {
      const path = String(script).startsWith("file:")
        ? pathOf(String(script))
        : absolute(String(script));
      if (nameOf(urlOfPath(path)) === undefined) {
        return Reflect.apply(fork, self, [script, ...rest]);
      }
      const args = rest.find(Array.isArray) ?? [];
      const options = rest.find((each) => each && each !== args);
      const env = { ...options?.env ?? globalThis.process.env, [FORKED]: path };
      return fork(pathOf(import.meta.url), args, { ...options, env });
    },
  });
  builtin<typeof NodeModule>("node:module").syncBuiltinESMExports();
}

/** Deno drops a message that no one listens for. This keeps them until the function that it gives is called. */
export function keepMessages(): () => void {
  const kept: MessageEvent[] = [];
  function keep(event: Event): void {
    event.stopImmediatePropagation();
    kept.push(event as MessageEvent);
  }
  addEventListener("message", keep);
  // By then the script has run up to its first `await`.
  return () =>
    queueMicrotask(() => {
      removeEventListener("message", keep);
      for (const { data, ports } of kept.splice(0)) {
        dispatchEvent(new MessageEvent("message", { data, ports: [...ports] }));
      }
    });
}

/**
 * Has a Node that this process starts on a script of the tree set up the hooks
 * first. Any other Node that inherits the variable runs only the test.
 */
export function hookChildren(): void {
  const [hooks, root] = [import.meta.url, ROOT].map((each) =>
    JSON.stringify(each)
  );
  const code = `const [, path = ""] = process.argv;
if (path.startsWith(${root}) && !path.endsWith("hooks.mjs")) (await import(${hooks})).hookAll(process.getBuiltinModule("url").pathToFileURL(path).href);`;
  const flag = `--import=data:text/javascript,${encodeURIComponent(code)}`;
  const { env } = globals.process;
  if (!env.NODE_OPTIONS?.includes(flag)) {
    env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} ${flag}`.trim();
  }
}
