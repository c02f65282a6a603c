import { expectText, InlayError, type Plugin } from "../lib/plugin/mod.ts";

/** Options of {@linkcode yaml}. */
export interface YamlOptions {
  /**
   * `"core"` gives YAML 1.2's meanings. By default dates, merge keys, and
   * numbers such as `0644` and `1_000` have those of YAML 1.1.
   */
  schema?: "core";
}

/** Parses `.yaml` and `.yml` entries, and writes them with sorted keys. */
export function yaml(options: YamlOptions = {}): Plugin {
  const isCore = options.schema === "core";
  if (!isCore && options.schema !== undefined) {
    const why = 'Cannot add yaml(): schema must be "core", or left out';
    throw new InlayError("INVALID_ARGUMENT", why);
  }
  return async (host) => {
    const { patchYaml, readYaml, writeYaml } = await import(
      "./yaml/yaml_codec.ts"
    );
    host.addFormat(["yaml", "yml"], {
      read: (value) => readYaml(expectText(value), { isCore }),
      write: (value) => writeYaml(value, isCore),
      patch: (input, value) => patchYaml(expectText(input), value, isCore),
    });
  };
}
