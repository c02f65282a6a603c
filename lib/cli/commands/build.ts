import { existsSync, realpathSync } from "node:fs";
import { needingFiles, needsFiles } from "../../build/bundle/refusal.ts";
import type { BuildOptions, Built } from "../../build/findings.ts";
import { commandLine, printable } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { loadParts } from "../../link/parts.ts";
import { readIfThere, sameFile } from "../../writer/snapshot.ts";
import {
  type Command,
  flag,
  type Flags,
  repeatable,
  UsageError,
} from "../command.ts";
import {
  readScript,
  refusal,
  refuseCommonJs,
  writeScript,
} from "../output/convert.ts";
import { reportOf, verdictOf } from "../output/report.ts";
import { kilobytes, progress, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT -o OUT [--whole] [--check] [FLAGS]",
  summary:
    "Make one file from a script, its modules, packages and override folder",
  arity: [1, 1],
  options: {
    output: {
      type: "string",
      short: "o",
      help: "the file to write; end it in .mjs to run on Node too",
    },
    whole: flag(
      "keep the project and its packages as files; for code that a bundle breaks",
    ),
    runtimes: {
      type: "string",
      help:
        "start through /bin/sh with the first of these that is there, as in deno,bun,node",
    },
    platform: repeatable(
      "with --whole: also carry the native packages of these, as in linux-x64,darwin-arm64",
    ),
    include: repeatable(
      "with --whole: also take the files that match this glob",
    ),
    exclude: repeatable(
      "with --whole: leave out the files that match this glob",
    ),
    external: repeatable(
      "without --whole: leave this import out, for the user to install",
    ),
    "keep-overrides": flag(
      "keep reading the preferFilesystem folder after the build",
    ),
    check: flag("write nothing; exit 1 if OUT differs"),
  },
  run,
};

async function run([typed]: string[], flags: Flags): Promise<number> {
  const script = (await import("../../project/workspace.ts")).scriptBehind(
    typed,
  );
  const out = flags.output as string | undefined;
  if (!out) throw new UsageError("-o OUT is missing");
  if (flags.whole && flags.external) {
    throw new UsageError(
      "--whole takes no --external; to leave a package out, pass --exclude node_modules/NAME",
    );
  }
  if (!flags.whole && (flags.include || flags.exclude)) {
    throw new UsageError("--include and --exclude go with --whole");
  }
  if (!flags.whole && flags.platform) {
    throw new UsageError("--platform goes with --whole");
  }
  const runtimes = flags.runtimes === undefined
    ? undefined
    : listIn(flags.runtimes) as BuildOptions["runtimes"];
  if (
    runtimes &&
    (runtimes.length === 0 ||
      runtimes.some((each) => !/^(deno|bun|node)$/.test(each)))
  ) {
    throw new UsageError(
      "--runtimes takes some of deno, bun and node, with commas between",
    );
  }
  if (runtimes?.includes("node") && !flags.whole && /\.m?tsx?$/i.test(out)) {
    throw new UsageError(
      "Node 20 cannot run TypeScript; end OUT in .mjs, or drop node from --runtimes",
    );
  }
  refuseCommonJs(out);
  readScript(script);
  const target = existsSync(out) && realpathSync(out);
  if (target === realpathSync(script)) {
    throw refusal(out, "it is the script itself; name another file");
  }

  const previous = readIfThere(out);
  const keepsOverrides = flags["keep-overrides"] === true;
  const options = {
    out,
    previous,
    keepsOverrides,
    runtimes,
    parts: await loadParts(),
  };
  const wayOut = [
    "To carry the project as files, run:",
    "  " +
    commandLine(
      "build",
      script,
      "-o",
      out,
      ...keepsOverrides ? ["--keep-overrides"] : [],
      ...runtimes ? ["--runtimes", runtimes.join()] : [],
      ...(flags.external as string[] ?? []).flatMap((
        name,
      ) => ["--exclude", `node_modules/${name}`]),
      "--whole",
    ),
  ];
  const built = flags.whole
    ? await buildWhole(script, options, flags)
    : await buildBundle(script, options, flags).catch((error) => {
      if (needsFiles(error)) error.message += ["", ...wayOut].join("\n");
      throw error;
    });
  if (
    built.modules.some(({ file }) =>
      existsSync(file) && realpathSync(file) === target
    )
  ) {
    throw refusal(out, "it is a module of the script; name another file");
  }

  const content = toBytes(built.text);
  if (flags.check) {
    const isCurrent = sameFile(previous, content);
    say(
      printable(
        isCurrent
          ? `${out} is current.`
          : `${out} differs from a build of ${script}; run the same command without --check.`,
      ),
    );
    return isCurrent ? 0 : 1;
  }
  const isWritten = await writeScript(out, content, () => {});
  const outcome = `${out}: ${isWritten ? "built" : "nothing to change"}, ${
    kilobytes(content.length)
  }.`;
  for (
    const line of [
      ...reportOf(built),
      outcome,
      ...verdictOf(built.warnings, wayOut),
    ]
  ) say(printable(line));
  return 0;
}

async function buildBundle(
  file: string,
  options: BuildOptions,
  flags: Flags,
): Promise<Built> {
  if (/\.c[jt]s$/i.test(file)) {
    throw needingFiles(
      refusal(file, "it is CommonJS, and a plain build is an ES module"),
    );
  }
  const { build } = await import("../../build/bundle/mod.ts");
  return await build(file, {
    ...options,
    externals: flags.external as string[] ?? [],
  });
}

async function buildWhole(
  file: string,
  options: BuildOptions,
  flags: Flags,
): Promise<Built> {
  const { buildWhole } = await import("../../build/whole/mod.ts");
  return await buildWhole(file, {
    ...options,
    include: flags.include as string[] ?? [],
    exclude: flags.exclude as string[] ?? [],
    platforms: listIn(flags.platform),
    progress,
    say: (line) => say(printable(line)),
  });
}

/** The names in a flag's values, which may have commas between them. */
function listIn(given: Flags[string]): string[] {
  return [
    ...new Set(
      String(given ?? "").split(",").map((each) => each.trim()).filter(Boolean),
    ),
  ];
}
