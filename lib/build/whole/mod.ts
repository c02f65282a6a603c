// `inlay build --whole`: a project and its packages as files, in one script that unpacks and runs them.

import { dirname, join } from "@std/path";
import { existsSync } from "node:fs";
import type { Chain } from "../../chain/chain.ts";
import { fromUtf8, lineOf } from "../../format/text.ts";
import { MAX_BYTES } from "../../limits.ts";
import {
  builtLine,
  CALL,
  functionOf,
  KEEP_FORMAT,
  sealed,
} from "../../link/block.ts";
import { linkLauncher } from "../../link/link.ts";
import { type Bunfig, bunfigIn } from "../../project/bunfig.ts";
import { openProject, type Project } from "../../project/mod.ts";
import { inWords } from "../../shipped/whole/machine.ts";
import { endOfFiles } from "../../shipped/whole/plan.ts";
import { jsonInComment } from "../../types/block.ts";
import { chainReusing } from "../compress.ts";
import { addTo, type BuildOptions, type Built } from "../findings.ts";
import { ownHeaderOf } from "../header.ts";
import { termsOf } from "../licences.ts";
import { forQuickStart } from "../quick_start.ts";
import { writeArchive } from "./archive.ts";
import { gather } from "./files/gather.ts";
import { globsOf } from "./files/globs.ts";
import { Selection } from "./files/selection.ts";
import { SCRIPT_LIMIT } from "./files/tree.ts";
import { fileAt, type Item } from "./files/walk.ts";
import { Graph } from "./graph/graph.ts";
import { wholeHeader } from "./header.ts";
import { type Fetcher, fetcherFor } from "./native/fetch.ts";
import { machineNamed } from "./native/fit.ts";
import { prepare } from "./prepare/mod.ts";

export interface WholeOptions extends BuildOptions {
  include: string[];
  exclude: string[];
  /** The names of the other machines that it must run on. */
  platforms: string[];
  say(line: string): void;
  /** Gives the function that hears how far a stage of the work has come. */
  progress(label: string): (done: number, total: number) => void;
}

/** The runtimes look for the script's default export, to serve it. */
const ENTRY =
  `export default await ${CALL}(import.meta, (url) => import(url));`;

export async function buildWhole(
  file: string,
  options: WholeOptions,
): Promise<Built> {
  const project = openProject(file);
  const fetcher = fetcherFor(
    project,
    options.platforms.map(machineNamed),
    options.say,
  );
  try {
    return await buildWith(file, project, fetcher, options);
  } finally {
    fetcher.close();
  }
}

async function buildWith(
  file: string,
  project: Project,
  fetcher: Fetcher,
  options: WholeOptions,
): Promise<Built> {
  const { previous, parts, progress, runtimes } = options;
  const { main } = project;
  const chain = await chainReusing(previous);
  progress("Finding files")(0, 1);
  const { graph, selection, offered, bunfig } = await follow(project, {
    ...options,
    chain,
  });
  const gathered = gather(graph, selection, offered, fetcher);
  const { tree, packages, notes } = gathered;
  tree.checkFit();
  const { start, section, notices } = await prepare(
    gathered,
    bunfig,
    fetcher.machines,
    parts,
  );

  const archive = await writeArchive(
    tree,
    { main: start.main, mainLacksSection: start.usesInlay },
    previous,
    progress("Compressing"),
  );
  // The launcher stands above the files, and so within the first megabytes.
  const launcher = linkLauncher(
    parts,
    previous && fromUtf8(previous.subarray(0, 5e6)),
  );
  const program =
    `"use strict";return ${launcher.call}("whole").then(({launch})=>launch(...arguments,${
      jsonInComment({ key: archive.key, ...start })
    }))`;
  const { code } = graph.scripts.get(main)!;
  const shebang = runtimes
    ? wholeHeader(runtimes, { key: archive.key, ...start }, code.text)
    : ownHeaderOf(code);
  const head = [...shebang, "// @ts-nocheck\n// deno-lint-ignore-file", ENTRY];
  const body = [
    builtLine(section.trim() !== ""),
    ...termsOf(packages, [...new Set([...notices, ...launcher.notices])]),
    `${KEEP_FORMAT}function ${CALL}(...given) { return ${
      functionOf(program)
    }(...given); }`,
    archive.text,
  ];
  const above = [...head, ...body].join("\n");
  const lines = sealed([
    ...body,
    endOfFiles(archive.key).slice(1) + (lineOf(above, above.length) + 1),
  ]);
  const entries = forQuickStart({ file, text: section }, chain);
  const text = [...head, ...lines, entries].join("\n");
  if (text.length > MAX_BYTES) throw tree.tooLarge(SCRIPT_LIMIT);

  const contents = tree.sizes();
  addTo(contents, `entries of ${file}`, entries.length);
  for (const [label, all] of start.platforms!) {
    notes.push(`${label} is made for ${inWords(all)} only.`);
  }
  if (start.unstable && !runtimes) {
    notes.push(
      `On Deno, run it with -A, or else with ${
        start.unstable.map((name) => `--unstable-${name}`).join(" ")
      }.`,
    );
  }
  if (/\bdeno\b(?!.* (-A|--allow-all))/.test(shebang[0] ?? "")) {
    notes.push(
      "On Deno, a whole build needs -ERW to unpack itself. Check that the script's first line has those flags.",
    );
  }
  const modules = [...graph.scripts.values()].map(({ module }) => module);
  return { text, contents, modules, notes, warnings: [] };
}

/** Follows the imports. A module that is only named, as a worker is, is followed if it is published. */
async function follow(
  project: Project,
  options: WholeOptions & { chain: Chain },
): Promise<
  { graph: Graph; selection: Selection; offered: Item[]; bunfig: Bunfig }
> {
  const { folder, main } = project;
  const base = folder ?? dirname(main);
  const globs = globsOf(base, options);
  const selection = new Selection(base, globs, options.out);
  const offered = [
    ...folder ? selection.publishedIn(folder) : [],
    ...selection.includedIn(),
  ];
  const isBunfigOut = existsSync(join(base, "bunfig.toml")) &&
    globs.isExcluded("bunfig.toml");
  const bunfig = bunfigIn(isBunfigOut ? undefined : folder);
  const graph = new Graph(project, {
    ...options,
    admits: (path) => selection.admits(fileAt(path)),
    isExcluded: (name) => globs.isExcluded(`node_modules/${name}`),
  });
  const files = offered.filter(({ isFolder }) => !isFolder);
  await graph.follow(
    bunfig,
    folder ? files.map(({ path }) => path) : undefined,
  );
  return { graph, selection, offered, bunfig };
}
