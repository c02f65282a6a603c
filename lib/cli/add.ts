import { isAbsolute, relative, resolve, SEPARATOR } from "@std/path";
import { existsSync, realpathSync, statSync } from "node:fs";
import { InlayError, ioError, printable } from "../error.ts";
import { Draft } from "../writer/draft.ts";
import { type Run, UsageError } from "./command.ts";
import { saveAndReport, storeFiles } from "./store.ts";
import { readStdin } from "./terminal.ts";
import { type Found, walk } from "./walk.ts";

export const run: Run = async ([script, ...paths], flags) => {
  const as = flags.as as string | undefined;
  const compress = flags.compress === true;
  if (as !== undefined && paths.length > 1) {
    throw new UsageError("--as names one PATH; add the others separately");
  }
  if (as === undefined && paths.includes("-")) {
    throw new UsageError("stdin (-) needs a name; pass --as NAME");
  }

  const draft = await Draft.open(script);
  if (paths[0] === "-") {
    draft.set(as!, readStdin(), { compress });
  } else {
    const base = resolve(flags.directory as string ?? ".");
    const files = paths.flatMap((path) => find(path, base, as, draft.path));
    storeFiles(draft, files, compress);
  }
  await saveAndReport(draft);
};

function find(
  given: string,
  base: string,
  as: string | undefined,
  script: string,
): Found[] {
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
    if (stats.isDirectory()) {
      return walk(path, name && name.replace(/\/?$/, "/"), script, false).found;
    }
    if (!stats.isFile()) {
      throw refuse("it is a special file; pipe it to - with --as NAME");
    }
    if (existsSync(script) && path === realpathSync(script)) {
      throw refuse("it is the script itself");
    }
    return [{ name, path }];
  } catch (error) {
    throw ioError("add", given, error);
  }
}
