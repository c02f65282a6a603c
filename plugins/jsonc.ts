import { expectText, type Plugin } from "../lib/plugin/mod.ts";

/** Parses `.jsonc` entries: JSON with comments and trailing commas. It writes JSON. */
export function jsonc(): Plugin {
  return async (host) => {
    const { readJsonc, writeJsonc } = await import("./json/jsonc_codec.ts");
    host.addFormat("jsonc", {
      read: (value) => readJsonc(expectText(value)),
      write: writeJsonc,
      patch: host.isWriter
        ? (await import("./json/json_patch.ts")).patchJson
        : undefined,
    });
  };
}
