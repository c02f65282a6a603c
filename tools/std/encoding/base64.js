export * from "deno-std/encoding/base64.js";
