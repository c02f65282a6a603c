// The `inlay` command. It reads and writes scripts, and never runs them.

import process from "node:process";
import { codeOf, InlayError, messageOf, quote } from "../error.ts";
import { closest } from "../files/missing.ts";
import { checkRuntime } from "../platform/runtime.ts";
import { VERSION } from "../version.ts";
import { parseArguments } from "./arguments.ts";
import { UsageError } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { help } from "./help.ts";
import { clearProgress, output, say } from "./output/terminal.ts";
import { forCommand } from "./output/wording.ts";

async function run([name, ...args]: string[]): Promise<number | void> {
  if (["--help", "-h", "help"].includes(name)) {
    return output(await help(args[0]) + "\n");
  }
  if (["--version", "-V"].includes(name)) return output(`inlay ${VERSION}\n`);
  if (name === undefined) throw new UsageError("a command is missing");
  if (!Object.hasOwn(COMMANDS, name)) {
    const [close] = closest(name, Object.keys(COMMANDS));
    const hint = close ? `; did you mean ${close}?` : "";
    throw new UsageError(`there is no command ${quote(name)}${hint}`);
  }

  const { command } = await COMMANDS[name]();
  const [positionals, flags] = parseArguments(command, args);
  if (flags.help) return output(await help(name) + "\n");
  checkRuntime();
  return await command.run(positionals, flags);
}

const argv = process.argv.slice(2);
try {
  process.exitCode = await run(argv) ?? 0;
} catch (error) {
  const misuse = error instanceof UsageError;
  if (misuse) {
    say(`inlay: ${messageOf(error)}\n\n${await help(argv[0])}`);
  } else {
    const expected = error instanceof InlayError || codeOf(error);
    say(
      `inlay: ${
        expected ? forCommand(messageOf(error)) : (error as Error).stack
      }`,
    );
  }
  process.exitCode = misuse ? 2 : 1;
}
clearProgress();
