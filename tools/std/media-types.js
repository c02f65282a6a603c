export * from "deno-std/media_types/mod.js";
