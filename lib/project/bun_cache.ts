// Where there is no node_modules, Bun installs each import into its cache as it
// meets it. This asks the user's Bun to do the same, and where the package went.

import { dirname, join } from "@std/path";
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { devNull } from "node:os";
import process from "node:process";
import { quote } from "../error.ts";
import { isWithin } from "../platform/within.ts";
import { bun } from "../platform/runtime.ts";
import { bunfigIn } from "./bunfig.ts";
import type { Dependency } from "./node_resolve.ts";
import { findAbove, memoized, readJson, readText } from "./read.ts";
import { projectFolderOf } from "./workspace.ts";

export interface BunCache {
  /** For the package that an import of the author's names, as `ms` or `ms@2.1.3`. Undefined where Bun would not install it, or was not asked to. */
  install(
    name: string,
    importer: string,
    isCertain?: boolean,
  ): Dependency | { fault: string } | undefined;
  /** The package in Bun's cache that holds a path. */
  packageHolding(path: string): Dependency | undefined;
  /** The package that a name stands for, if the package that holds a path declares it. */
  dependencyOf(path: string, name: string): Dependency | undefined;
}

const WITH_VERSION = /^(@?[^@]+)@./;

const RESOLVE = `const [name, from] = process.argv.slice(1);
console.log(Bun.resolveSync(name + "/package.json", from));`;

/** Gives the package's folder, or why there is none. Undefined where no Bun is installed. */
function askBun(
  name: string,
  from: string,
  cwd: string,
): string | { why: string } | undefined {
  // A bunfig.toml may name a registry, but a build must not run what it preloads.
  const flags = bunfigIn(cwd).preloads.length > 0
    ? [`--config=${devNull}`]
    : [];
  const { error, status, stdout, stderr } = spawnSync(
    bun ? process.execPath : "bun",
    [...flags, "--eval", RESOLVE, "--", name, from],
    {
      cwd,
      encoding: "utf8",
      env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
    },
  );
  if (error) return undefined;
  if (status === 0) return realpathSync(dirname(stdout.trim()));
  return {
    why: stderr.match(/(?<=^(note|error): ).*/gm)?.at(-1) ??
      "it gave no reason",
  };
}

export function bunCacheOf(main: string, mayAsk: boolean): BunCache {
  const packages: Dependency[] = [];
  const installed = new Map<string, ReturnType<BunCache["install"]>>();
  const runtimeNamed = memoized((script: string) =>
    /^#!.*\b(bun|deno|node)\b/.exec(readText(script))?.[1]
  );

  function fetch(name: string, from: string): ReturnType<BunCache["install"]> {
    const answer = askBun(name, from, dirname(main));
    if (typeof answer === "string") {
      packages.push({
        name: WITH_VERSION.exec(name)?.[1] ?? name,
        folder: answer,
      });
      return packages.at(-1);
    }
    // A bare name gets the usual error, since its author may not use Bun.
    if (!WITH_VERSION.test(name)) return undefined;
    return {
      fault: answer
        ? `Bun cannot install ${quote(name)}: ${answer.why}`
        : `${quote(name)} needs Bun to install it; install that`,
    };
  }

  /** A name that a script can do without is left alone, unless the script is known to be for Bun. */
  function isForBun(name: string, isCertain: boolean): boolean {
    if (WITH_VERSION.test(name)) return true;
    const runtime = runtimeNamed(main);
    return !projectFolderOf(main) && (runtime ? runtime === "bun" : isCertain);
  }

  const packageHolding = (path: string) =>
    packages.find(({ folder }) => isWithin(folder, path));

  /** A peer is the package that the script has already, if it has one. */
  function declaredBy(folder: string, name: string): Dependency | undefined {
    const {
      dependencies,
      optionalDependencies,
      peerDependencies,
      peerDependenciesMeta,
    } = readJson(join(folder, "package.json"));
    const fetched = () => fetch(name, folder) as Dependency | undefined;
    if (name in { ...dependencies, ...optionalDependencies }) return fetched();
    if (!(name in { ...peerDependencies, ...peerDependenciesMeta })) {
      return undefined;
    }
    const peer = packages.find((each) => each.name === name);
    return peer || peerDependenciesMeta?.[name]?.optional ? peer : fetched();
  }
  const dependenciesOf = memoized((folder: string) =>
    memoized((name: string) => declaredBy(folder, name))
  );

  return {
    install(name, importer, isCertain = false) {
      const isDue = mayAsk && !installed.has(name) &&
        !findAbove(importer, ["node_modules"]) && isForBun(name, isCertain);
      if (isDue) installed.set(name, fetch(name, dirname(importer)));
      return installed.get(name);
    },
    packageHolding,
    dependencyOf(path, name) {
      const holder = packageHolding(path);
      return holder && dependenciesOf(holder.folder)(name);
    },
  };
}
