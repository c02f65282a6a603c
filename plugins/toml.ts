import { expectText, type Plugin } from "../lib/plugin/mod.ts";

/** Parses `.toml` entries, and writes them with sorted keys. */
export function toml(): Plugin {
  return async (host) => {
    const { readToml, writeToml } = await import("./toml/toml_codec.ts");
    host.addFormat("toml", {
      read: (value) => readToml(expectText(value)),
      write: writeToml,
      patch: host.isWriter
        ? (await import("./toml/toml_patch.ts")).patchToml
        : undefined,
    });
  };
}
