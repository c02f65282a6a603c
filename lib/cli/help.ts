import { COMMANDS } from "./commands.ts";

/** The help of one command or, for any other name, the list of all. */
export async function help(name: string): Promise<string> {
  if (!Object.hasOwn(COMMANDS, name)) return await overview();
  const { usage, summary, options } = (await COMMANDS[name]()).command;
  const lines = Object.entries(options).map(([long, { short, help }]) =>
    `\n  ${`${short ? `-${short}, ` : ""}--${long} `.padEnd(17)}${help}`
  );
  return `Usage: inlay ${name} ${usage}\n\n${summary}.${lines.join("")}`;
}

async function overview(): Promise<string> {
  const lines = [
    "Reads and writes the files that a script carries, and ships it as one file.\nThose files are called entries. They stand in a comment at the script's end.\n\nUsage:",
  ];
  for (const [name, load] of Object.entries(COMMANDS)) {
    const { usage, summary } = (await load()).command;
    lines.push(`  inlay ${name} ${usage}\n      ${summary}`);
  }
  return [...lines, "\nMore: inlay COMMAND --help, inlay --version"].join("\n");
}
