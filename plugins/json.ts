import { expectText, type Plugin } from "../lib/plugin/mod.ts";
import { checkJsonDepth } from "./json/depth.ts";
import { jsonFault } from "./json/fault.ts";
import { stableJson } from "./json/stable.ts";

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
