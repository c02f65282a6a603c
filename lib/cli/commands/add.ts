import {
  basename,
  dirname,
  isAbsolute,
  join,
  relative,
  resolve,
  SEPARATOR,
} from "@std/path";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { InlayError, ioError, printable } from "../../error.ts";
import type { Draft } from "../../writer/draft.ts";
import { type Command, type Flags, UsageError } from "../command.ts";
import {
  compressionOf,
  nameOf,
  saveAndReport,
  storeFiles,
  STORING,
} from "../intake/store.ts";
import { openDraft } from "../open.ts";
import { kept, linkModeOf, statsAt, type Tree } from "../intake/links.ts";
import { readStdin } from "../intake/stdin.ts";
import { say } from "../output/terminal.ts";
import { excluder, type Found, walk } from "../intake/walk.ts";
import { isWithin } from "../../platform/within.ts";

export const command: Command = {
  usage: "SCRIPT PATH... [-C DIR] [--as NAME] [FLAGS]",
  summary: "Put files, directories or stdin (-) into the script",
  arity: [2, Infinity],
  options: {
    directory: {
      type: "string",
      short: "C",
      help: "take paths and names from this directory",
    },
    as: { type: "string", help: "the name for one file, directory or stdin" },
    ...STORING,
  },
  run,
};

async function run([script, ...paths]: string[], flags: Flags): Promise<void> {
  const as = nameOf(flags);
  const compress = compressionOf(flags);
  linkModeOf(flags);
  if (as !== undefined && paths.length > 1) {
    throw new UsageError("--as names one PATH; add the others separately");
  }
  if (as === undefined && paths.includes("-")) {
    throw new UsageError("stdin (-) needs a name; pass --as NAME");
  }

  const draft = await openDraft(script);
  if (paths[0] === "-") {
    draft.set(as!, await readStdin(as!), { compress });
  } else {
    const files: Found[] = [];
    for (const path of paths) {
      for (const file of await find(path, paths, draft, flags)) {
        files.push(file);
      }
    }
    storeFiles(draft, files, compress);
  }
  await saveAndReport(draft);
}

/** As for tar, a path starts from -C; one that a shell completed works too. */
function locate(given: string, base: string): string {
  return [resolve(base, given), resolve(given)].find(statsAt) ??
    resolve(base, given);
}

async function find(
  given: string,
  all: string[],
  draft: Draft,
  flags: Flags,
): Promise<Found[]> {
  const base = resolve(flags.directory as string ?? ".");
  const as = nameOf(flags);
  const refuse = (why: string) =>
    new InlayError(
      "INVALID_ARGUMENT",
      printable(`Cannot add ${given}: ${why}`),
    );
  const absolute = locate(given, base);
  const name = as ?? relative(base, absolute).replaceAll(SEPARATOR, "/");
  if (as === undefined && (/^\.\.(\/|$)/.test(name) || isAbsolute(name))) {
    throw refuse(
      `it is outside ${base}; pass -C DIR to say where names start, or --as NAME`,
    );
  }

  try {
    const isKept = linkModeOf(flags) === "keep" && name !== "" &&
      statsAt(absolute)?.isSymbolicLink();
    const path = isKept
      ? join(realpathSync(dirname(absolute)), basename(absolute))
      : realpathSync(absolute);
    if (excluder(flags, base, "")(name)) {
      say(printable(`Skipped ${name}: excluded`));
      return [];
    }
    if (isKept) {
      // It may lead anywhere among the script's names.
      const top = resolve(path, ...name.split("/").map(() => ".."));
      return [kept(path, name, { top, parts: [top] })];
    }
    const stats = statSync(path);
    if (stats.isDirectory()) {
      const prefix = name && name.replace(/\/?$/, "/");
      if (prefix && readdirSync(path).length === 0) {
        return [{ name: prefix, path }];
      }
      const tree = as === undefined ? treeOf(all, base, path) : undefined;
      return (await walk(path, prefix, draft, flags, tree)).found;
    }
    if (!stats.isFile()) {
      throw refuse("it is a special file; pipe it to - with --as NAME");
    }
    if (existsSync(draft.path) && path === realpathSync(draft.path)) {
      throw refuse("it is the script itself");
    }
    return [{ name, path }];
  } catch (error) {
    throw error instanceof UsageError ? error : ioError("add", given, error);
  }
}

/** The links in one folder may lead to all that the command adds. */
function treeOf(
  paths: string[],
  base: string,
  folder: string,
): Tree | undefined {
  const top = realpathSync(base);
  const parts = paths.map((path) => locate(path, base)).filter(existsSync).map((
    path,
  ) => realpathSync(path));
  return isWithin(top, folder) ? { top, parts } : undefined;
}
