export * from "deno-std/yaml/mod.js";
