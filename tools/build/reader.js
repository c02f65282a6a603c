// What every packed script that reads gets of `inlay`; see parts.js.

export { InlayError } from "../../lib/error.ts";
export { load } from "../../lib/reader/load.ts";
export { base64 } from "../../plugins/base64.ts";
export { gzip } from "../../plugins/gzip.ts";
