// Has `require` load the project's TypeScript, JSX and aliases, under their own names.

import type * as NodeModule from "node:module";
import { parentOf, urlOfPath } from "../../platform/disk.ts";
import { builtin } from "../../platform/runtime.ts";
import { sourceOf } from "./source.ts";
import { fileInProject, nameOf, plan } from "./tree.ts";

interface Loading {
  filename?: string;
  paths: string[];
  loaded: boolean;
  load(file: string): void;
  _compile(source: string, file: string): void;
}

/** The parts of CommonJS's loader that tools have long replaced. */
interface Loader {
  prototype: Loading;
  _extensions: Record<string, (module: Loading, file: string) => void>;
  _nodeModulePaths(folder: string): string[];
  _resolveFilename(
    specifier: string,
    parent?: Loading,
    ...rest: unknown[]
  ): string;
}

const loader = () =>
  builtin<typeof NodeModule & Loader>("node:module") as Loader;

export function hookRequire(): void {
  if (
    Object.keys(plan.compiled).length + Object.keys(plan.imports).length === 0
  ) return;
  const { _extensions: extensions, _resolveFilename: resolveFilename } =
    loader();
  for (const extension of [".ts", ".cts", ".mts", ".tsx", ".jsx", ".js"]) {
    const usual = extensions[extension] ?? extensions[".js"];
    extensions[extension] = (module, file) => {
      const name = nameOf(urlOfPath(file));
      if (name && plan.compiled[name]) module._compile(sourceOf(name), file);
      else usual(module, file);
    };
  }
  loader()._resolveFilename = function (specifier, parent, ...rest) {
    const file = parent?.filename &&
      fileInProject(specifier, urlOfPath(parent.filename));
    return resolveFilename.call(this, file || specifier, parent, ...rest);
  };
}

let depth = 0;

/** No load hook hears of what an ES module imports while it is being required. */
export function isRequiring(): boolean {
  return depth > 0;
}

/** Once there is a load hook, Deno runs every file that is required as code, even JSON and addons. */
export function keepRequireFromHooks(): void {
  const { prototype, _extensions: extensions, _nodeModulePaths: pathsFrom } =
    loader();
  prototype.load = function (file) {
    Object.assign(this, { filename: file, paths: pathsFrom(parentOf(file)) });
    const [longest = ".js"] = Object.keys(extensions).filter((each) =>
      file.endsWith(each)
    ).sort((a, b) => b.length - a.length);
    depth++;
    try {
      extensions[longest](this, file);
    } finally {
      depth--;
    }
    this.loaded = true;
  };
}
