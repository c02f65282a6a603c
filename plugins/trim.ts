import { expectText, type Plugin } from "../lib/plugin/mod.ts";

/** Drops the whitespace around `.txt` entries, or those of other `extensions`. */
export function trim(
  options: { extensions?: string | readonly string[] } = {},
): Plugin {
  return (host) =>
    host.addFormat(options.extensions ?? "txt", {
      read: (value) => expectText(value).trim(),
      patch: (input: string, value) =>
        typeof value === "string" && input.trim()
          ? input.replace(input.trim(), () => value)
          : value,
    });
}
