// The library's errors name its options. Whoever runs a command has flags instead.

const OVERWRITE = "pass { overwrite: true }";

const FOR_COMMANDS: [inLibrary: string, inCommand: string][] = [
  [OVERWRITE, "pass --force"],
  [", or read it with bytes()", ""],
  [" (maxEntryBytes)", ""],
  [", or use load({ source })", ""],
  ["use load({ source })", "run the command on its source"],
  [
    "add its plugin, or if",
    "only the script can read it, with its plugin. Or if",
  ],
];

export function forCommand(message: string): string {
  return FOR_COMMANDS.reduce(
    (text, [inLibrary, inCommand]) => text.replaceAll(inLibrary, inCommand),
    message,
  );
}

/** For a command that has no `--force`. */
export function withoutForce(message: string): string {
  return message.replaceAll(OVERWRITE, "remove it first");
}
