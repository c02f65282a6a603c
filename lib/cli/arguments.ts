// Reads a command's arguments, and words their faults the same on every runtime.

import { parseArgs } from "node:util";
import { quote } from "../error.ts";
import { closest } from "../files/missing.ts";
import { type Command, type Flags, UsageError } from "./command.ts";

export function parseArguments(
  command: Command,
  args: string[],
): [string[], Flags] {
  const options: Command["options"] = {
    ...command.options,
    help: { type: "boolean", short: "h", help: "" },
  };
  const { values, positionals, tokens } = parseArgs({
    args,
    options,
    strict: false,
    tokens: true,
  });

  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) {
      const [close] = closest(
        rawName,
        Object.keys(options).map((each) => `--${each}`),
      );
      throw new UsageError(
        `there is no flag ${quote(rawName)}${
          close ? `; did you mean ${close}?` : ""
        }`,
      );
    }
    if (options[name].type === "boolean") {
      if (value !== undefined) {
        throw new UsageError(`${rawName} takes no value`);
      }
    } else if (value === undefined || (!inlineValue && /^-./.test(value))) {
      throw new UsageError(
        `${rawName} needs a value; for one that starts with a dash, write --${name}=VALUE`,
      );
    }
  }

  const [least, most] = command.arity;
  if (positionals.length < least && !values.help) {
    const [missing] = command.usage.split(" ")[positionals.length].split(".");
    throw new UsageError(`the argument ${missing} is missing`);
  }
  if (positionals.length > most && !values.help) {
    throw new UsageError(
      `${quote(positionals[most])} is one argument too many`,
    );
  }
  return [positionals, values as Flags];
}
