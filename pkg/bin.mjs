#!/usr/bin/env node
// The `inlay` command. Bun installs from git without building, and then only
// Bun can run what is there.

await import("./cli.js").catch(async (error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  const { spawnSync } = await import("node:child_process");
  const { fileURLToPath } = await import("node:url");
  const { default: process } = await import("node:process");
  const source = fileURLToPath(new URL("cli.ts", import.meta.url));
  const { status, error: failure } = spawnSync(
    "bun",
    [source, ...process.argv.slice(2)],
    { stdio: "inherit" },
  );
  if (failure) {
    console.error("inlay: this copy is not built; run it with bunx --bun");
  }
  process.exitCode = status ?? 1;
});
