// Which machines native code is for, by npm's rules for `os`, `cpu` and `libc`.

import { fromUtf8 } from "../../format/text.ts";
import { exists, readFile } from "../../platform/disk.ts";
import { bun, deno, globals } from "../../platform/runtime.ts";

/** What is not given fits all. */
export interface Fit {
  os?: string[];
  cpu?: string[];
  libc?: string[];
  /** For an addon that is not for Node-API: its `process.versions.modules`. */
  abi?: string;
}

export interface Machine {
  os: string;
  cpu: string;
  /** Only on Linux. */
  libc?: string;
  abi?: string;
}

export function fits({ os, cpu, libc, abi }: Fit, machine: Machine): boolean {
  return allows(os, machine.os) && allows(cpu, machine.cpu) &&
    (!libc || (machine.os === "linux" && allows(libc, machine.libc!))) &&
    (!abi || !machine.abi || abi === machine.abi);
}

function allows(list: string[] = [], value: string): boolean {
  const named = list.filter((each) => each[0] !== "!" && each !== "any");
  return !list.includes(`!${value}`) &&
    (named.length === 0 || named.includes(value));
}

export function thisMachine(): Machine {
  // Touching `process` would cost Deno as much as starting.
  const os = deno
    ? deno.build.os.replace("windows", "win32")
    : globals.process.platform;
  const cpu = deno
    ? { x86_64: "x64", aarch64: "arm64" }[deno.build.arch]!
    : globals.process.arch;
  return {
    os,
    cpu,
    get libc() {
      const isMusl = deno
        ? deno.build.env === "musl"
        : exists("/proc/self/maps") &&
          fromUtf8(readFile("/proc/self/maps")).includes("/ld-musl-");
      return isMusl ? "musl" : "glibc";
    },
    // Deno and Bun load only Node-API addons.
    abi: deno || bun ? "none" : globalThis.process.versions.modules,
  };
}

/** As `--platform` spells it. */
export function nameOfMachine({ os, cpu, libc }: Machine): string {
  return `${os}-${cpu}${os === "linux" && libc === "musl" ? "-musl" : ""}`;
}

/** As in `linux-x64 and darwin-arm64`. */
export function inWords(all: Fit[]): string {
  const words = all.map(({ os, cpu, libc, abi }) => {
    const parts = [os, cpu, libc?.join() === "glibc" ? [] : libc].map((
      list = [],
    ) =>
      list.filter((each) => each !== "any").join("/").replaceAll("!", "not ")
    );
    return parts.filter(Boolean).join("-") +
      (abi ? ` with Node's ABI ${abi}` : "");
  });
  const [last, ...others] = [...new Set(words)].reverse();
  return others.length > 0
    ? `${others.reverse().join(", ")} and ${last}`
    : last;
}

/** Tells the paths of a tree that this machine unpacks. */
export function wantedHere(
  only: [place: string, Fit][] = [],
): (path: string) => boolean {
  const machine = only.length > 0 ? { ...thisMachine() } : undefined;
  const others = only.filter(([, fit]) => !fits(fit, machine!)).map(([place]) =>
    `${place}/`
  );
  return (path) => !others.some((place) => `${path}/`.startsWith(place));
}
