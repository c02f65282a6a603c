// Times whole processes. Rivals take turns, so that drift hits all alike.

import { spawnSync } from "node:child_process";

/** A process to measure. */
export interface Job {
  command: string[];
  /** Runs before each start, untimed. */
  prepare?(): void;
  /** What it must print, so that a run that did nothing cannot win. */
  prints?: string;
}

export function isInstalled(...command: string[]): boolean {
  return spawnSync(command[0], command.slice(1)).error === undefined;
}

/** Runs a command that must succeed, and gives its output. */
export function run([program, ...args]: string[]): [string, string] {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: "utf8",
  });
  if (status === 0) return [stdout, stderr];
  throw new Error(`${program} ${args.join(" ")} failed: ${error ?? stderr}`);
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of each rival's samples. A first round fills the caches. */
export function alternate<T>(
  rivals: T[],
  rounds: number,
  sample: (rival: T) => number,
): number[] {
  rivals.forEach((rival) => sample(rival));
  const all = Array.from({ length: rounds }, () => rivals.map(sample));
  return rivals.map((_, i) => median(all.map((round) => round[i])));
}

/** The median milliseconds of each job. */
export function times(jobs: Job[], rounds: number): number[] {
  return alternate(jobs, rounds, ({ command, prepare, prints }) => {
    prepare?.();
    const start = performance.now();
    const [stdout] = run(command);
    const elapsed = performance.now() - start;
    if (prints === undefined || stdout.trim() === prints) return elapsed;
    throw new Error(`${command.join(" ")} printed ${stdout}, not ${prints}`);
  });
}

/** The median peak memory of each job in MB, by GNU time. */
export function peaks(jobs: Job[], rounds: number): number[] {
  if (!isInstalled("time", "true")) return jobs.map(() => NaN);
  return alternate(jobs, rounds, ({ command, prepare }) => {
    prepare?.();
    const [, stderr] = run(["time", "-f", "%M", ...command]);
    return Number(stderr.trim().split("\n").at(-1)) / 1000;
  });
}

/** Prints one figure beside the one it is held against. */
export function report(
  what: string,
  [ours, base]: number[],
  unit: string,
  { atMost, atLeast }: { atMost?: number; atLeast?: number } = {},
): void {
  if (isNaN(ours + base)) return console.log(`  ${what}: not measured`);
  const ratio = ours / base;
  const goal = atMost
    ? `  goal ≤ ${atMost}`
    : atLeast
    ? `  goal ≥ ${atLeast}`
    : "";
  const isShort = ratio > (atMost ?? Infinity) || ratio < (atLeast ?? 0);
  const figure = (n: number) => n.toFixed(n < 100 ? 1 : 0).padStart(7);
  console.log(
    `  ${what.padEnd(42)}${figure(ours)} /${figure(base)} ${unit.padEnd(5)}` +
      ` = ${ratio.toFixed(2).padStart(5)}${goal}${isShort ? ", short" : ""}`,
  );
}
