import { existsSync, realpathSync } from "node:fs";
import type { Built } from "../../build/bundle/mod.ts";
import { printable } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { loadParts } from "../../pack/parts.ts";
import { readIfThere, sameFile } from "../../writer/snapshot.ts";
import {
  type Command,
  flag,
  type Flags,
  repeatable,
  UsageError,
} from "../command.ts";
import { mayHoldSecrets } from "../../ignore/secrets.ts";
import {
  COMPILED,
  readScript,
  refusal,
  writeScript,
} from "../output/convert.ts";
import { count, kilobytes, say } from "../output/terminal.ts";

export const command: Command = {
  usage: "SCRIPT -o OUT [--external SPEC] [--keep-overrides] [--check]",
  summary:
    "Make one file of a script, its modules, its packages and its overrides",
  arity: [1, 1],
  options: {
    output: {
      type: "string",
      short: "o",
      help: "the file to write: .ts, or .mjs for Node too",
    },
    external: repeatable("leave this import to the recipient"),
    "keep-overrides": flag(
      "let the result look in a literal preferFilesystem too",
    ),
    check: flag("write nothing; exit 1 if OUT differs"),
  },
  run,
};

const MOST_LISTED = 20;

async function run([script]: string[], flags: Flags): Promise<number> {
  const out = flags.output as string | undefined;
  if (!out) throw new UsageError("-o OUT is missing");
  const { text } = readScript(script, out);
  const target = existsSync(out) && realpathSync(out);
  if (target === realpathSync(script)) {
    throw refusal(out, "it is the script itself; name another file");
  }

  const previous = readIfThere(out);
  const { build } = await import("../../build/bundle/mod.ts");
  const built = await build({ file: script, text }, {
    out,
    previous,
    externals: flags.external as string[] ?? [],
    keepsOverrides: flags["keep-overrides"] === true,
    parts: await loadParts(),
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
  for (const line of reportOf(built)) say(printable(line));
  say(
    printable(
      `${out}: ${isWritten ? "built" : "nothing to change"}, ${
        kilobytes(content.length)
      }.`,
    ),
  );
  return 0;
}

function reportOf({ contents, modules, hasMoved }: Built): string[] {
  const rest = contents.slice(MOST_LISTED);
  const rows = contents.slice(0, MOST_LISTED);
  if (rest.length > 0) {
    rows.push([
      `${rest.length} more`,
      rest.reduce((sum, [, size]) => sum + size, 0),
    ]);
  }
  return [
    ...rows.map(([what, size]) => `${kilobytes(size).padStart(10)}  ${what}`),
    ...modules.flatMap(({ file, builtIn, notes }) => [
      ...builtIn.length > 0
        ? [
          `${file}: ${
            count(builtIn.length, "override", "overrides")
          } built in.`,
        ]
        : [],
      ...builtIn.filter(({ name, bytes }) => mayHoldSecrets(name, bytes)).map((
        { name },
      ) =>
        `Warning: ${name} may hold secrets, which anyone with the script can read; move it out of the directory`
      ),
      ...new Set(notes),
    ]),
    ...hasMoved ? [COMPILED] : [],
  ];
}
