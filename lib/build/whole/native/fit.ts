// Which machines a package or an addon is for.

import { join } from "@std/path";
import { Buffer } from "node:buffer";
import { InlayError, quote } from "../../../error.ts";
import { readJson } from "../../../project/read.ts";
import {
  type Fit,
  fits,
  type Machine,
} from "../../../shipped/whole/machine.ts";
/** Undefined for a package that runs everywhere. */
export function fitOfPackage(folder: string): Fit | undefined {
  const manifest = readJson(join(folder, "package.json"));
  const [os, cpu, libc] = ["os", "cpu", "libc"].map((key) =>
    manifest[key] && [manifest[key]].flat()
  );
  const fit = { os, cpu, libc };
  const usual = ["linux-x64", "linux-arm64-musl", "darwin-arm64", "win32-x64"]
    .map(machineNamed);
  return usual.every((each) => fits(fit, each)) ? undefined : fit;
}

/** An optional package for one system and chip is one of a family, of which its parent needs some member. One such as `fsevents` is not missed. */
export function isOfFamily({ os, cpu }: Fit): boolean {
  return !!os && !!cpu;
}

const NAME =
  /^(linux|darwin|win32|freebsd|openbsd|netbsd|sunos|aix|android)-(x64|arm64|arm|ia32|ppc64|s390x|riscv64|loong64)(-musl)?$/;

export function machineNamed(name: string): Machine {
  const [, os, cpu, musl] = NAME.exec(name) ?? [];
  if (os && (os === "linux" || !musl)) {
    return {
      os,
      cpu,
      libc: musl ? "musl" : os === "linux" ? "glibc" : undefined,
    };
  }
  throw new InlayError(
    "INVALID_ARGUMENT",
    `Cannot use the platform ${
      quote(name)
    }: name it as process.platform and process.arch do, such as linux-x64, linux-arm64-musl, darwin-arm64 or win32-x64`,
  );
}

/** By the number that ELF, Mach-O and PE each have for a chip. */
const CHIPS: Record<number, string> = {
  62: "x64",
  183: "arm64",
  40: "arm",
  3: "ia32",
  0x1000007: "x64",
  0x100000c: "arm64",
  0x8664: "x64",
  0xaa64: "arm64",
  0x14c: "ia32",
};

/** Read from the addon itself, which may have been compiled on another machine. */
export function fitOfAddon(bytes: Uint8Array): Fit {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = data.toString("latin1");
  const fitOf = (os: string, chip: number) => ({
    os: [os],
    cpu: CHIPS[chip] ? [CHIPS[chip]] : undefined,
  });
  let fit: Fit = {};
  if (data.length < 64) return fit;
  if (text.startsWith("ELF", 1)) {
    const libc = text.includes("libc.musl-")
      ? ["musl"]
      : text.includes("GLIBC_")
      ? ["glibc"]
      : undefined;
    fit = { ...fitOf("linux", data.readUInt16LE(18)), libc };
  } else if (text.startsWith("MZ")) {
    fit = fitOf(
      "win32",
      data.readUInt16LE(Math.min(data.readUInt32LE(60) + 4, data.length - 2)),
    );
  } else if (/^(\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe)/.test(text)) {
    fit = fitOf("darwin", data.readUInt32LE(4));
  }
  return { ...fit, abi: /node_register_module_v(\d+)/.exec(text)?.[1] };
}

/** Whether an addon is tied to one version of Node, though it does not say which. */
export function lacksNodeApi(bytes: Uint8Array): boolean {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return data.includes("node_module_register") && !data.includes("napi_");
}
