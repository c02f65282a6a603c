// Start, read one entry, exit: against the floor, at scale, and beside peers.

import { readFileSync, writeFileSync } from "node:fs";
import { edit } from "inlay/writer";
import { isInstalled, peaks, report, times } from "./measure.ts";
import {
  type Entries,
  jobsOf,
  noise,
  realText,
  RUNNERS,
  writeVariants,
} from "./scripts.ts";

export async function small(): Promise<void> {
  const { usual, empty, floor, prints } = await writeVariants(
    "few",
    noise(3, 100),
  );
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const [ours, idle, base] = times(
      jobsOf(runner, [usual, empty, floor], prints),
      101,
    );
    report(`${name}, a few entries / floor`, [ours, base], "ms", {
      atMost: name === "Bun" ? 1.5 : 1.15,
    });
    report("  an empty import / floor", [idle, base], "ms");
  }
}

export async function large(): Promise<void> {
  const ten = await writeVariants("ten", noise(100, 75_000));
  const scripts = [ten.usual, ten.awaited, ten.empty, ten.floor];
  for (const script of [ten.usual, ten.floor]) {
    // Bun caches by content, so two equal scripts would evict each other.
    writeFileSync(
      script + ".js",
      "// JavaScript\n" + readFileSync(script, "utf8"),
    );
    scripts.push(script + ".js");
  }
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const jobs = jobsOf(runner, scripts, ten.prints);
    for (const unit of ["ms", "MB"]) {
      const [ours, late, idle, base, ...js] = unit === "ms"
        ? times(jobs, 21)
        : peaks(jobs, 3);
      const goal = {
        atMost: name === "Deno -R" && unit === "ms" ? 1.15 : 1.25,
      };
      report(`${name}, 10 MB / floor`, [ours, base], unit, goal);
      report("  an empty import / floor", [idle, base], unit);
      report("  with await import() / floor", [late, base], unit, goal);
      report("  as .js / its floor", js, unit, goal);
    }
  }
}

export async function growth(): Promise<void> {
  const steps = {
    "100 MB / 10 MB": [noise(1000, 75_000), noise(100, 75_000)],
    "100,000 / 10,000 entries": [noise(100_000, 30), noise(10_000, 30)],
  };
  for (const [step, [many, few]] of Object.entries(steps)) {
    const more = await writeVariants("more", many);
    const less = await writeVariants("less", few);
    for (const [name, runner] of Object.entries(RUNNERS)) {
      const jobs = jobsOf(runner, [
        more.usual,
        less.usual,
        more.floor,
        less.floor,
      ], more.prints);
      const elapsed = times(jobs, 3);
      report(`${name}, ${step}`, elapsed, "ms", { atMost: 12 });
      report("  the floor", elapsed.slice(2), "ms");
      report("  peak memory", peaks(jobs.slice(0, 2), 1), "MB", { atMost: 12 });
    }
  }
}

export async function peers(): Promise<void> {
  const binary = noise(100, 75_000);
  for (const [kind, entries] of Object.entries({ binary, text: realText() })) {
    const { usual, awaited, prints } = await writeVariants(
      kind,
      entries,
      kind === "text",
    );
    const literals = writeLiterals(`${kind}_literals.ts`, entries);
    for (const [name, runner] of Object.entries(RUNNERS)) {
      const [ours, late, peer] = times(
        jobsOf(runner, [usual, awaited, literals], prints),
        11,
      );
      const goal = kind === "text" || name !== "Bun"
        ? { atMost: 1 }
        : undefined;
      report(`${name}, ${kind} / base64 literals`, [ours, peer], "ms", goal);
      report("  with await import()", [late, peer], "ms", goal);
    }
  }

  const { usual, prints } = await writeVariants("beside_perl", binary);
  const jobs = [
    ...jobsOf(RUNNERS.Bun, [usual], prints),
    ...jobsOf(["perl"], [await writePerl(binary)], prints),
  ];
  const hasMojo = isInstalled("mojo", "version");
  report("Bun / Mojo::Loader, 10 MB", hasMojo ? times(jobs, 21) : [], "ms", {
    atMost: 0.5,
  });
}

function writeLiterals(file: string, entries: Entries): string {
  const lines = Object.entries(entries).map(([name, bytes]) =>
    `  "${name}": "${bytes.toString("base64")}",\n`
  );
  writeFileSync(
    file,
    `const files = {\n${lines.join("")}};
console.log(String(Uint8Array.fromBase64(files["1.bin"]).length));\n`,
  );
  return file;
}

async function writePerl(entries: Entries): Promise<string> {
  writeFileSync(
    "peer.pl",
    `use Mojo::Loader "data_section";\nprint length data_section("main", "1.bin");\n`,
  );
  const script = await edit("peer.pl");
  for (const [name, bytes] of Object.entries(entries)) {
    script.setRaw(name, bytes);
  }
  await script.save();
  return "peer.pl";
}
