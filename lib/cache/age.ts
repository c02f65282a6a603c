import { statIfThere } from "../platform/disk.ts";

export const DAY_MS = 24 * 60 * 60 * 1000;

/** The milliseconds since something was changed. What is missing is very old. */
export function ageOf(path: string): number {
  const time = statIfThere(path, { follow: false })?.mtime.getTime();
  return Date.now() - (time ?? 0);
}
