// Every command: how it is called, and where its code is.

import type { Run } from "./command.ts";

export interface Command {
  usage: string;
  summary: string;
  /** The least and the most arguments. */
  arity: [number, number];
  options: Record<
    string,
    {
      type: "boolean" | "string";
      short?: string;
      multiple?: boolean;
      help: string;
    }
  >;
  load(): Promise<{ run: Run }>;
}

const flag = (help: string) => ({ type: "boolean" as const, help });
const globs = (help: string) => ({
  type: "string" as const,
  multiple: true,
  help: `${help}; may be repeated`,
});

/** What `add` and `sync` both take. */
const storing = {
  hidden: flag("take dotfiles too"),
  exclude: globs("leave out what matches"),
  gitignore: flag("leave out what .gitignore files do"),
  compress: flag("store with gzip where that is smaller"),
  brotli: flag("store with Brotli where that is smaller"),
};

const output = {
  type: "string" as const,
  short: "o",
  help: "the file to write; it may be SCRIPT",
};

export const COMMANDS: Record<string, Command> = {
  new: {
    usage: "SCRIPT",
    summary: "Start a small script that needs nothing installed",
    arity: [1, 1],
    options: {},
    load: () => import("./new.ts"),
  },
  pack: {
    usage: "SCRIPT -o OUT",
    summary: "Put Inlay into the script, so that it needs nothing installed",
    arity: [1, 1],
    options: { output },
    load: () => import("./pack.ts"),
  },
  unpack: {
    usage: "SCRIPT -o OUT",
    summary: "Take Inlay out again",
    arity: [1, 1],
    options: { output },
    load: () => import("./unpack.ts"),
  },
  ls: {
    usage: "SCRIPT [--json]",
    summary: "List the entries",
    arity: [1, 1],
    options: { json: flag("give each entry's size, line and attributes too") },
    load: () => import("./ls.ts"),
  },
  cat: {
    usage: "SCRIPT [NAME]",
    summary: "Print an entry, or the unnamed text",
    arity: [1, 2],
    options: {},
    load: () => import("./cat.ts"),
  },
  extract: {
    usage: "SCRIPT [DIR] [--root FOLDER] [--only GLOB] [FLAGS]",
    summary: "Write the entries to a directory",
    arity: [1, 2],
    options: {
      root: {
        type: "string",
        help: "only this folder, with its name taken off",
      },
      only: globs("only names that match"),
      exclude: globs("leave out names that match"),
      force: flag("replace files that differ"),
      keep: flag("leave files that differ, and name them"),
      "dry-run": flag("write nothing; list what would be written"),
    },
    load: () => import("./extract.ts"),
  },
  add: {
    usage: "SCRIPT PATH... [-C DIR] [--as NAME] [FLAGS]",
    summary: "Put files, directories or stdin (-) into the script",
    arity: [2, Infinity],
    options: {
      directory: {
        type: "string",
        short: "C",
        help: "take paths and names from this directory",
      },
      as: { type: "string", help: "the name for one file, directory or stdin" },
      ...storing,
    },
    load: () => import("./add.ts"),
  },
  rm: {
    usage: "SCRIPT NAME...",
    summary: "Remove entries, by name or glob",
    arity: [2, Infinity],
    options: {},
    load: () => import("./rm.ts"),
  },
  sync: {
    usage: "SCRIPT DIR [--as PREFIX] [--prune] [--check] [FLAGS]",
    summary: "Bring a directory's files into the script",
    arity: [2, 2],
    options: {
      as: {
        type: "string",
        help: "store under this folder, and look only there",
      },
      prune: flag("remove entries that the directory lacks"),
      ...storing,
      check: flag(
        "write nothing; list the differences, and exit 1 if there are any",
      ),
    },
    load: () => import("./sync.ts"),
  },
  edit: {
    usage: "SCRIPT NAME",
    summary: "Open an entry in $VISUAL or $EDITOR",
    arity: [2, 2],
    options: {},
    load: () => import("./edit.ts"),
  },
  types: {
    usage: "SCRIPT [--check]",
    summary: "Write the type of the entries into the script",
    arity: [1, 1],
    options: { check: flag("write nothing; exit 1 if it is missing or stale") },
    load: () => import("./types.ts"),
  },
  check: {
    usage: "SCRIPT... [--fix] [--exclude GLOB]",
    summary: "Find faults, and text that a formatter or bundler would change",
    arity: [1, Infinity],
    options: {
      fix: flag(
        "store such text, with the same bytes, in a form that survives",
      ),
      exclude: globs("do not parse entries that match"),
    },
    load: () => import("./check.ts"),
  },
};
