// Time as it really passes, whatever a test has done to the timers since.

import { bun } from "./runtime.ts";

const { setTimeout, clearTimeout } = globalThis;
const now = performance.now.bind(performance);

/** Milliseconds since the process started. */
export function realNow(): number {
  // Bun's fake timers leave its own clock alone.
  return bun ? bun.nanoseconds() / 1e6 : now();
}

/** Calls back after a time. Gives the function that cancels that. */
export function after(milliseconds: number, callback: () => void): () => void {
  const due = realNow() + milliseconds;
  const timer = setTimeout(() => {
    // Bun fakes the timer itself, so one that fires far too early was advanced.
    if (due - realNow() < 5 + milliseconds / 10) callback();
  }, Math.min(milliseconds, 2 ** 31 - 1));
  return () => clearTimeout(timer);
}

/** Blocks the thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
