// What `base64()` loads on a runtime that has no base64 of its own, as Node 20 has none.

export { decodeBase64, encodeBase64 } from "@std/encoding/base64";
