// Data goes to stdout and messages to stderr. Both are written synchronously,
// so that nothing is cut off at exit and progress shows during busy work.

import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { codeOf, printable } from "../../error.ts";
import { toBytes } from "../../format/text.ts";
import { sleep } from "../../platform/clock.ts";

const STDOUT = 1;
const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";

let progressShown = false;

function write(fd: number, content: string | Uint8Array): void {
  const bytes = toBytes(content);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(fd, bytes, at);
    } catch (error) {
      // The reader has seen enough, as `head` does.
      if (codeOf(error) === "EPIPE") return;
      if (codeOf(error) !== "EAGAIN") throw error;
      sleep(2);
    }
  }
}

export function stdoutIsTerminal(): boolean {
  return isatty(STDOUT);
}

/** Writes data to stdout as it is. */
export function output(content: string | Uint8Array): void {
  clearProgress();
  write(STDOUT, content);
}

/** Writes lines to stdout, so that none can control the terminal. */
export function print(lines: string[]): void {
  output(lines.map((line) => printable(line) + "\n").join(""));
}

/** Writes a message to stderr, so that it cannot control the terminal. */
export function say(message: string): void {
  clearProgress();
  write(STDERR, message.split("\n").map(printable).join("\n") + "\n");
}

/** `3 entries`, `1 entry`. */
export function count(n: number, one = "entry", many = "entries"): string {
  return `${n} ${n === 1 ? one : many}`;
}

/** Shows how far work has come, once it has taken a second, on a terminal only. */
export function progress(label: string): (done: number, total: number) => void {
  let due = isatty(STDERR) ? 1000 : Infinity;
  return (done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + 100;
    progressShown = true;
    const share = done > 0 ? ` ${Math.floor(100 * done / total)}%` : "";
    write(STDERR, ERASE_LINE + label + share);
  };
}

export function clearProgress(): void {
  if (progressShown) write(STDERR, ERASE_LINE);
  progressShown = false;
}

/** `0.4 KB`, `12 KB`. */
export function kilobytes(bytes: number): string {
  const size = bytes < 10_000
    ? Math.ceil(bytes / 100) / 10
    : Math.ceil(bytes / 1000);
  return `${size} KB`;
}
