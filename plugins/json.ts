import { expectText } from "../lib/expect_text.ts";
import { checkJsonDepth, jsonFault, stableJson } from "../lib/json.ts";
import type { Plugin } from "../lib/plugin.ts";

/** Parses `.json` entries, and writes them indented, with sorted keys. */
export function json(): Plugin {
  // A plugin is a function that is handed the host and adds to it.
  return (host) =>
    host.addFormat("json", {
      read(value) {
        const text = expectText(value);
        checkJsonDepth(text);
        try {
          return JSON.parse(text);
        } catch {
          // An InlayError with a line of `text`; the host adds the rest.
          throw jsonFault(text);
        }
      },
      write: (value) => stableJson(value) + "\n",
    });
}
