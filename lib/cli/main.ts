// The `inlay` command. It reads and writes scripts, and never runs them.

import process from "node:process";
import { codeOf, InlayError, messageOf, quote } from "../error.ts";
import { closest } from "../files/missing.ts";
import { checkRuntime } from "../platform/runtime.ts";
import { VERSION } from "../version.ts";
import { parseArguments } from "./arguments.ts";
import { UsageError } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { clearProgress, output, say } from "./terminal.ts";

function overview(): string {
  const commands = Object.entries(COMMANDS).map(([name, { usage, summary }]) =>
    `  inlay ${name} ${usage}\n      ${summary}`
  );
  return [
    "Reads and writes the files that a script carries.\n\nUsage:",
    ...commands,
    "\nMore: inlay COMMAND --help, inlay --version",
  ].join("\n");
}

function help(name: string): string {
  const { usage, summary, options } = COMMANDS[name];
  const lines = Object.entries(options).map(([long, { short, help }]) =>
    `\n  ${`${short ? `-${short}, ` : ""}--${long}`.padEnd(17)}${help}`
  );
  return `Usage: inlay ${name} ${usage}\n\n${summary}.${lines.join("")}`;
}

async function run([name, ...args]: string[]): Promise<number | void> {
  if (["--help", "-h", "help"].includes(name)) {
    const known = Object.hasOwn(COMMANDS, args[0]);
    return output((known ? help(args[0]) : overview()) + "\n");
  }
  if (["--version", "-V"].includes(name)) return output(`inlay ${VERSION}\n`);
  if (name === undefined) throw new UsageError("a command is missing");
  if (!Object.hasOwn(COMMANDS, name)) {
    const [close] = closest(name, Object.keys(COMMANDS));
    const hint = close ? `; did you mean ${close}?` : "";
    throw new UsageError(`there is no command ${quote(name)}${hint}`);
  }

  const [positionals, flags] = parseArguments(COMMANDS[name], args);
  if (flags.help) return output(help(name) + "\n");
  checkRuntime();
  return await (await COMMANDS[name].load()).run(positionals, flags);
}

const argv = process.argv.slice(2);
try {
  process.exitCode = await run(argv) ?? 0;
} catch (error) {
  const misuse = error instanceof UsageError;
  if (misuse) {
    const usage = Object.hasOwn(COMMANDS, argv[0]) ? help(argv[0]) : overview();
    say(`inlay: ${messageOf(error)}\n\n${usage}`);
  } else {
    const expected = error instanceof InlayError || codeOf(error);
    say(`inlay: ${expected ? messageOf(error) : (error as Error).stack}`);
  }
  process.exitCode = misuse ? 2 : 1;
}
clearProgress();
