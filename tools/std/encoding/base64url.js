export * from "deno-std/encoding/base64url.js";
