export * from "deno-std/html/mod.js";
