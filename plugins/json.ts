import { expectText, type Plugin } from "../lib/plugin/mod.ts";
import { parseJson } from "./json/parse.ts";
import { stableJson } from "./json/stable.ts";

/** Parses `.json` entries, and writes them indented, with sorted keys. */
export function json(): Plugin {
  // A plugin is a function that is handed the host and adds to it.
  return async (host) =>
    host.addFormat("json", {
      read: (value) => parseJson(expectText(value)),
      write: stableJson,
      // A script that only reads never loads this.
      patch: host.isWriter
        ? (await import("./json/json_patch.ts")).patchJson
        : undefined,
    });
}
