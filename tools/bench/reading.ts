// Start, read one entry, exit: against the floor, at scale, and beside peers.

import { writeFileSync } from "node:fs";
import { edit } from "inlay/writer";
import { isInstalled, peaks, report, times } from "./measure.ts";
import {
  type Entries,
  jobsOf,
  noise,
  realText,
  RUNNERS,
  writePair,
} from "./scripts.ts";

export async function small(): Promise<void> {
  const pair = await writePair("few", noise(3, 100));
  for (const [name, runner] of Object.entries(RUNNERS)) {
    report(
      `${name}, a few entries / floor`,
      times(jobsOf(runner, pair), 101),
      "ms",
      {
        atMost: name === "Bun" ? 1.5 : 1.15,
      },
    );
  }
}

export async function large(): Promise<void> {
  const pair = await writePair("ten", noise(100, 75_000));
  for (const [name, runner] of Object.entries(RUNNERS)) {
    const jobs = jobsOf(runner, pair);
    report(`${name}, 10 MB / floor`, times(jobs, 21), "ms", {
      atMost: name === "Deno -R" ? 1.15 : 1.25,
    });
    report(`${name}, 10 MB / floor`, peaks(jobs, 5), "MB", { atMost: 1.25 });
  }
}

export async function growth(): Promise<void> {
  const steps = {
    "100 MB / 10 MB": [noise(1000, 75_000), noise(100, 75_000)],
    "100,000 / 10,000 entries": [noise(100_000, 30), noise(10_000, 30)],
  };
  for (const [step, [more, less]] of Object.entries(steps)) {
    const pairs = [
      await writePair("more", more),
      await writePair("less", less),
    ];
    for (const [name, runner] of Object.entries(RUNNERS)) {
      const jobs = pairs.map((pair) => jobsOf(runner, pair)[0]);
      report(`${name}, ${step}`, times(jobs, 5), "ms", { atMost: 12 });
      report(`${name}, ${step}`, peaks(jobs, 1), "MB", { atMost: 12 });
    }
  }
}

export async function peers(): Promise<void> {
  const binary = noise(100, 75_000);
  for (const [kind, entries] of Object.entries({ binary, text: realText() })) {
    const pair = await writePair(kind, entries, kind === "text");
    const literals = writeLiterals(`${kind}_literals.ts`, entries);
    for (const [name, runner] of Object.entries(RUNNERS)) {
      const [ours] = jobsOf(runner, pair);
      const peer = { ...ours, command: [...runner, literals] };
      const isExpected = kind === "text" || name !== "Bun";
      report(
        `${name}, ${kind} / base64 literals`,
        times([ours, peer], 11),
        "ms",
        {
          atMost: isExpected ? 1 : Infinity,
        },
      );
    }
  }

  const [ours] = jobsOf(RUNNERS.Bun, await writePair("beside_perl", binary));
  const peer = { ...ours, command: ["perl", await writePerl(binary)] };
  const hasMojo = isInstalled("mojo", "version");
  report(
    "Bun / Mojo::Loader, 10 MB",
    hasMojo ? times([ours, peer], 11) : [],
    "ms",
    {
      atMost: 0.5,
    },
  );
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
