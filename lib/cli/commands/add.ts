import { isAbsolute, relative, resolve, SEPARATOR } from "@std/path";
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
import { readStdin } from "../intake/stdin.ts";
import { say } from "../output/terminal.ts";
import { excluder, type Found, walk } from "../intake/walk.ts";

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
      for (const file of await find(path, draft, flags)) files.push(file);
    }
    storeFiles(draft, files, compress);
  }
  await saveAndReport(draft);
}

async function find(
  given: string,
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
  // As for tar, a path starts from -C; one that a shell completed works too.
  const absolute = [resolve(base, given), resolve(given)].find(existsSync) ??
    resolve(base, given);
  const name = as ?? relative(base, absolute).replaceAll(SEPARATOR, "/");
  if (as === undefined && (/^\.\.(\/|$)/.test(name) || isAbsolute(name))) {
    throw refuse(
      `it is outside ${base}; pass -C DIR to say where names start, or --as NAME`,
    );
  }

  try {
    const stats = statSync(absolute);
    const path = realpathSync(absolute);
    if (excluder(flags, base, "")(name)) {
      say(printable(`Skipped ${name}: excluded`));
      return [];
    }
    if (stats.isDirectory()) {
      const prefix = name && name.replace(/\/?$/, "/");
      if (prefix && readdirSync(path).length === 0) {
        return [{ name: prefix, path }];
      }
      return (await walk(path, prefix, draft, flags)).found;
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
