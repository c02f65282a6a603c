export * from "deno-std/encoding/hex.js";
