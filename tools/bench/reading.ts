// Start, read one entry, exit: against the floor, at scale, and beside peers.

import { writeFileSync } from "node:fs";
import { edit } from "inlay/writer";
import { isInstalled, peaks, report, run, times } from "./measure.ts";
import {
  CLI,
  type Entries,
  jobsOf,
  noise,
  realText,
  RUNNERS,
  writeVariants,
} from "./scripts.ts";

/** Packs a script with the built command, and gives the name of the result. */
function pack(script: string, out: string): string {
  run(["node", CLI, "pack", script, "-o", out]);
  return out;
}

export async function small(): Promise<void> {
  const { usual, own, floor, prints } = await writeVariants(
    "few",
    noise(3, 100),
  );
  const scripts = [floor, pack(usual, "few_packed.ts"), usual];
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const isBun = name === "Bun";
    const [base, packed, installed, least] = times(
      jobsOf(runner, isBun ? [...scripts, own] : scripts, prints),
      101,
    );
    report(`${name}, packed / floor`, [packed, base], "ms", {
      atMost: isBun ? 1.8 : 1.2,
    });
    report("  installed / floor", [installed, base], "ms", {
      atMost: isBun ? 2 : 1.15,
    });
    if (isBun) {
      report("  one line that reads itself / floor", [least, base], "ms");
    }
  }
}

export async function large(): Promise<void> {
  const { usual, floor, prints } = await writeVariants(
    "ten",
    noise(100, 75_000),
  );
  const scripts = [
    floor,
    pack(usual, "ten_packed.ts"),
    pack(usual, "ten_packed.mjs"),
    usual,
  ];
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const jobs = jobsOf(runner, scripts, prints);
    for (const unit of ["ms", "MB"]) {
      const [base, ts, mjs, installed] = unit === "ms"
        ? times(jobs, 21)
        : peaks(jobs, 3);
      const goal = (deno: number) =>
        unit === "ms" ? { atMost: name === "Bun" ? 1.5 : deno } : {};
      report(`${name}, packed .ts / floor`, [ts, base], unit, goal(1.2));
      report("  packed .mjs / floor", [mjs, base], unit, goal(0.75));
      report("  installed / floor", [installed, base], unit);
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
    const { usual, prints } = await writeVariants(
      kind,
      entries,
      kind === "text",
    );
    const literals = writeLiterals(`${kind}_literals.ts`, entries);
    const scripts = [pack(usual, `${kind}_packed.ts`), literals];
    for (const [name, runner] of Object.entries(RUNNERS)) {
      const elapsed = times(jobsOf(runner, scripts, prints), 11);
      report(`${name}, packed ${kind} / base64 literals`, elapsed, "ms");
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

export function writeLiterals(file: string, entries: Entries): string {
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
