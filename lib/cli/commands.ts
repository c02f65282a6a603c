// Every command, in the order of the help. Only the one that runs is loaded.

import type { Command } from "./command.ts";

export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  init: () => import("./commands/init.ts"),
  build: () => import("./commands/build.ts"),
  new: () => import("./commands/new.ts"),
  pack: () => import("./commands/pack.ts"),
  unpack: () => import("./commands/unpack.ts"),
  ls: () => import("./commands/ls.ts"),
  cat: () => import("./commands/cat.ts"),
  extract: () => import("./commands/extract.ts"),
  add: () => import("./commands/add.ts"),
  rm: () => import("./commands/rm.ts"),
  sync: () => import("./commands/sync.ts"),
  edit: () => import("./commands/edit.ts"),
  types: () => import("./commands/types.ts"),
  check: () => import("./commands/check.ts"),
  cache: () => import("./commands/cache.ts"),
};
