// The scripts that the benchmarks run, written into the working directory.

import { Buffer } from "node:buffer";
import { createCipheriv } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { edit } from "inlay/writer";
import { type Job, run } from "./measure.ts";

export type Entries = Record<string, Buffer>;

export const MODULES = fileURLToPath(
  new URL("../../node_modules", import.meta.url),
);

export const CLI = "node_modules/inlay/pkg/bin.mjs";

/** Deno with no permission, Deno with read permission, and Bun. */
export const RUNNERS: Record<string, string[]> = {
  "Deno": ["deno", "run", "--no-prompt"],
  "Deno -R": ["deno", "run", "--no-prompt", "-R"],
  "Bun": ["bun"],
};

/** Entries of noise, the same at every run, and one non-ASCII text. */
export function noise(count: number, size: number): Entries {
  const zeros = Buffer.alloc(16);
  const cipher = createCipheriv("aes-128-ctr", zeros, zeros);
  const entries: Entries = { "note.txt": Buffer.from("Grüße, 世界\n") };
  for (let i = 0; i < count; i++) {
    entries[`${i}.bin`] = cipher.update(Buffer.alloc(size));
  }
  return entries;
}

/** Real source files of about 10 MB in all, joined into 100 entries. */
export function realText(): Entries {
  const names = readdirSync(MODULES, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(m?js|md|d\.ts)$/.test(name)).sort();
  let text = "";
  for (const name of names) {
    if (text.length < 1e7) text += readFileSync(join(MODULES, name), "utf8");
  }
  return Object.fromEntries(Array.from({ length: 100 }, (_, i) => [
    `${i}.bin`,
    Buffer.from(text.slice(i * 1e5, (i + 1) * 1e5)),
  ]));
}

const READ = `const files = await load(import.meta);
console.log(String(files.bytes("1.bin").length));`;

/** Scripts with one section, which all print the size of one entry. */
export interface Variants {
  /** Imports Inlay and reads the entry. */
  usual: string;
  /** For Bun: one line that reads its own file, which any reader must. */
  own: string;
  /** Has no import and no `load`. */
  floor: string;
  prints: string;
}

export async function writeVariants(
  stem: string,
  entries: Entries,
  compress = false,
): Promise<Variants> {
  const script = await edit("unsaved.ts");
  for (const [name, bytes] of Object.entries(entries)) {
    script.setRaw(name, bytes, { compress });
  }
  const section = script.render();
  const prints = String(entries["1.bin"].length);
  const write = (kind: string, code: string) => {
    writeFileSync(`${stem}_${kind}.ts`, `${code}\n${section}`);
    return `${stem}_${kind}.ts`;
  };
  return {
    usual: write("usual", `import { load } from "inlay";\n${READ}`),
    own: write(
      "own",
      `await Bun.file(import.meta.path).bytes();\nconsole.log("${prints}");`,
    ),
    floor: write("floor", `console.log("${prints}");`),
    prints,
  };
}

export function jobsOf(
  runner: string[],
  files: string[],
  prints: string,
): Job[] {
  return files.map((file) => ({ command: [...runner, file], prints }));
}

/** Builds a script with the built command, and gives the name of the result. */
export function built(script: string): string {
  const out = script.replace(/\.ts$/, "_built.mjs");
  run(["node", CLI, "build", script, "-o", out]);
  return out;
}
