/** The options that a command was given. */
export type Flags = Record<string, string | boolean | string[] | undefined>;

/** Runs a command, and gives its exit code if that is not 0. */
export type Run = (args: string[], flags: Flags) => Promise<number | void>;

/** A mistake in the command line itself. */
export class UsageError extends Error {}
