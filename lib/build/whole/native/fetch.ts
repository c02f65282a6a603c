// Gets the native packages of other machines, through the user's own package
// manager. It works in a temporary folder, and runs no install script.

import { basename, dirname, join } from "@std/path";
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { InlayError, printable } from "../../../error.ts";
import { bun, deno, isWindows } from "../../../platform/runtime.ts";
import type { Project } from "../../../project/mod.ts";
import {
  type Dependency,
  findInstalled,
} from "../../../project/node_resolve.ts";
import {
  findIn,
  foldersHolding,
  type Json,
  memoized,
  readJson,
} from "../../../project/read.ts";
import { workspaceOf } from "../../../project/workspace.ts";
import {
  fits,
  type Machine,
  nameOfMachine,
} from "../../../shipped/whole/machine.ts";
import { fitOfPackage, isOfFamily } from "./fit.ts";
import { type Lock, lockIn } from "./locks.ts";

export interface Fetcher {
  machines: Machine[];
  /** The optional packages of a package that the machines need. */
  packagesFor(folder: string): Dependency[];
  notes: string[];
  /** Removes what was fetched. */
  close(): void;
}

const MANAGERS = {
  npm: (machine: Machine) =>
    "install --ignore-scripts --no-audit --no-fund --no-dry-run --no-global " +
    `--package-lock --include=optional ${flagsFor(machine)}`,
  bun: (machine: Machine) =>
    "install --ignore-scripts --save-text-lockfile --linker=hoisted " +
    flagsFor(machine),
  deno: ({ os, cpu }: Machine) =>
    `install --quiet --node-modules-dir=auto --os=${os} --arch=${cpu}`,
};

function flagsFor({ os, cpu, libc }: Machine): string {
  return `--os=${os} --cpu=${cpu}` + (libc ? ` --libc=${libc}` : "");
}

type Manager = keyof typeof MANAGERS;

/** `say` hears of each download before it starts. */
export function fetcherFor(
  project: Project,
  machines: Machine[],
  say: (line: string) => void,
): Fetcher {
  const base = project.folder ?? dirname(project.main);
  const homes = [
    base,
    ...foldersHolding(base).filter((each) =>
      each === workspaceOf(base) || findIn(each, ["pnpm-workspace.yaml"])
    ),
  ];
  const lock = memoized(() => lockIn(homes));
  const manager = memoized(() => managerFor(lock(base), !!project.denoConfig));
  const scratch: string[] = [];
  const notes: string[] = [];
  /** Two machines may share a package. */
  const known = new Map<string, Dependency>();

  function install(
    { name, version, optionalDependencies }: Json,
    machine: Machine,
  ): string {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "inlay-platform-")));
    scratch.push(folder);
    for (const settings of [".npmrc", "bunfig.toml"]) {
      const file = homes.map((home) => findIn(home, [settings])).find(Boolean);
      if (file) copyFileSync(file, join(folder, settings));
    }
    const pinned = Object.entries(optionalDependencies).map(([name, range]) => {
      const locked = [...lock(base).checksums.keys()].filter((id) =>
        id.startsWith(`${name}@`)
      );
      return [
        name,
        locked.length === 1 && !/^(\d|npm:)/.test(String(range))
          ? locked[0].slice(name.length + 1)
          : range,
      ];
    });
    // Deno installs only the optional dependencies of another package.
    const isDeno = manager(base) === "deno";
    const wanted = isDeno
      ? { dependencies: { [name]: version } }
      : { optionalDependencies: Object.fromEntries(pinned) };
    writeFileSync(join(folder, "package.json"), JSON.stringify(wanted));
    const { status, stderr } = runManager(
      manager(base),
      MANAGERS[manager(base)](machine),
      folder,
    );
    if (status !== 0) {
      throw refusal(
        `${name} ${version}`,
        machine,
        `${manager(base)} failed: ${stderr.trim().split("\n")[0]}`,
      );
    }
    checkAgainstLock(folder, machine);
    return isDeno ? findInstalled(name, folder)!.folder : folder;
  }

  function checkAgainstLock(folder: string, machine: Machine): void {
    const { file, checksums } = lock(base);
    for (const [id, checksum] of lockIn([folder]).checksums) {
      const locked = checksums.get(id);
      if (
        !locked || !checksum || locked.slice(0, 5) !== checksum.slice(0, 5) ||
        locked === checksum
      ) continue;
      throw refusal(
        id,
        machine,
        `the registry's checksum is not the one in ${file}`,
      );
    }
  }

  function fitting(
    folder: string,
    from: string,
    machine: Machine,
  ): Dependency[] {
    const { optionalDependencies = {} } = readJson(
      join(folder, "package.json"),
    );
    return Object.keys(optionalDependencies).flatMap((name) =>
      project.findPackage(name, from) ?? []
    )
      .filter(({ folder }) => {
        const fit = fitOfPackage(folder);
        return fit && fits(fit, machine);
      });
  }

  function packagesFor(folder: string): Dependency[] {
    const manifest = readJson(join(folder, "package.json"));
    const label = `${manifest.name} ${manifest.version}`;
    const names = Object.keys(manifest.optionalDependencies ?? {});
    const installed = names.flatMap((name) =>
      project.findPackage(name, folder) ?? []
    );
    // A package that is for some machines itself has brought along what it needs.
    if (
      installed.length === names.length &&
        !installed.some((each) => fitOfPackage(each.folder)) ||
      fitOfPackage(folder)
    ) return [];
    const isNeeded = installed.some((each) =>
      isOfFamily(fitOfPackage(each.folder) ?? {})
    );

    return machines.filter((machine) =>
      fitting(folder, folder, machine).length === 0
    ).flatMap((machine) => {
      say(
        `Getting the packages of ${label} for ${nameOfMachine(machine)}, with ${
          manager(base)
        }`,
      );
      const fetched = fitting(folder, install(manifest, machine), machine);
      // A package manager passes over an optional package that it cannot get.
      const lacksOwn = ({ folder }: Dependency) =>
        readJson(join(folder, "package.json")).optionalDependencies &&
        fitting(folder, folder, machine).length === 0 &&
        Object.keys(readJson(join(folder, "package.json")).optionalDependencies)
            .length > 0;
      if (isNeeded && (fetched.length === 0 || fetched.some(lacksOwn))) {
        throw refusal(
          label,
          machine,
          "the registry gave none of its packages for that platform",
        );
      }
      return fetched.map(({ name, folder }) => {
        const { name: own, version } = readJson(join(folder, "package.json"));
        const id = `${own}@${version}`;
        if (!known.has(id) && !lock(base).checksums.get(id)) {
          notes.push(
            `Warning: no lock file has a checksum for ${id}, so only the registry vouches for it.`,
          );
        }
        if (!known.has(id)) known.set(id, { name, folder });
        return known.get(id)!;
      });
    });
  }

  return {
    machines,
    packagesFor: (folder) => machines.length > 0 ? packagesFor(folder) : [],
    notes,
    close: () =>
      scratch.forEach((folder) =>
        rmSync(folder, { recursive: true, force: true })
      ),
  };
}

/** The one that wrote the lock file, or else any that is installed. Old ones cannot install for another machine. */
function managerFor({ file = "" }: Lock, isDenoProject: boolean): Manager {
  const own = /^(bun|deno)/.exec(basename(file || "."))?.[0] ??
    (isDenoProject && !file ? "deno" : "npm");
  const manager = ([own, "npm", "bun", "deno"] as Manager[])
    .find((each) =>
      runManager(each, "install --help", tmpdir()).stdout?.includes("--os")
    );
  if (manager) return manager;
  throw new InlayError(
    "IO",
    "Cannot get packages for --platform: install npm 10, Bun 1.3 or Deno 2.9, or a newer one",
  );
}

function runManager(
  manager: Manager,
  args: string,
  cwd: string,
): { status: number | null; stdout: string; stderr: string } {
  const isRunning = { npm: false, bun, deno }[manager];
  // On Windows, npm is a script for the shell.
  const shell = manager === "npm" && isWindows();
  const env = { ...globalThis.process.env, NO_COLOR: "1" };
  return spawnSync(
    isRunning ? globalThis.process.execPath : manager,
    args.split(" "),
    { cwd, shell, env, encoding: "utf8" },
  );
}

export function refusal(
  label: string,
  machine: Machine,
  why: string,
): InlayError {
  const message = `Cannot build for ${
    nameOfMachine(machine)
  }: ${label} cannot be had for it, since ${why}. Drop that platform, or build on such a machine`;
  return new InlayError("IO", printable(message));
}
