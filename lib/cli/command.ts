// What a command is. Each file of `commands/` exports one.

/** The options that a command was given. */
export type Flags = Record<string, string | boolean | string[] | undefined>;

export interface Option {
  type: "boolean" | "string";
  short?: string;
  multiple?: boolean;
  help: string;
}

export interface Command {
  usage: string;
  summary: string;
  /** The least and the most arguments. */
  arity: [number, number];
  options: Record<string, Option>;
  /** Gives the exit code, if that is not 0. */
  run(args: string[], flags: Flags): Promise<number | void> | void;
}

/** A mistake in the command line itself. */
export class UsageError extends Error {}

export function flag(help: string): Option {
  return { type: "boolean", help };
}

export function repeatable(help: string): Option {
  return { type: "string", multiple: true, help: `${help}; may be repeated` };
}
