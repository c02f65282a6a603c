/**
 * Lets one script carry its own files, in a comment at its end.
 *
 * Start with {@linkcode load}.
 *
 * @module
 */

export { load, type LoadOptions } from "./lib/reader/load.ts";
export type { OverrideOptions } from "./lib/reader/folders.ts";
export { combine } from "./lib/reader/combine.ts";
export {
  type ErrorCode,
  type ErrorDetails,
  InlayError,
  type Place,
} from "./lib/error.ts";
export type {
  AnyFiles,
  Embedded,
  EntryName,
  ExtractOptions,
  ExtractResult,
  Files,
  Stat,
} from "./lib/files/files.ts";
export type { ScriptLocation } from "./lib/platform/script.ts";
export type { Encoding, Format, Host, Plugin } from "./lib/plugin/contract.ts";
export { base64 } from "./plugins/base64.ts";
export { csv, type CsvOptions } from "./plugins/csv.ts";
export { gzip } from "./plugins/gzip.ts";
export { json } from "./plugins/json.ts";
export { jsonc } from "./plugins/jsonc.ts";
export { toml } from "./plugins/toml.ts";
export { trim } from "./plugins/trim.ts";
export { yaml, type YamlOptions } from "./plugins/yaml.ts";
