// All that the main script imports, as the body of one function.

import { decode, type SourceMapMappings } from "@jridgewell/sourcemap-codec";
import type * as esbuild from "esbuild";
import ts from "typescript";
import { applyEdits } from "../../code/edits.ts";
import { topLevelAwaitIn } from "../../code/format.ts";
import {
  type Code,
  findAll,
  groupBy,
  isMemberName,
  parseLeniently,
  replace,
} from "../../code/parse.ts";
import { isAssigned } from "../../code/variables.ts";
import { isDenoProject } from "../../project/mod.ts";
import type { Package } from "../licences.ts";
import type { Bundled } from "./bundled.ts";
import { loadEsbuild } from "./esbuild.ts";
import { describe, failure, LIKELY_MISTAKE } from "./messages.ts";
import { typedNames } from "./names.ts";
import { originMarks } from "./origins.ts";
import {
  ENTRY,
  inputLocation,
  type Job,
  type Met,
  projectPlugin,
} from "./plugin.ts";
import { VIRTUAL } from "./virtual.ts";
import {
  type ImportEdge,
  warnOfCycles,
  warnOfEdges,
} from "./warnings/edges.ts";

export interface Bundle
  extends Omit<Met, "modules" | "locations" | "deadEnds"> {
  code: string;
  /** Every script that esbuild read, in a fixed order. A script that left no code in the bundle has no notes. */
  modules: Bundled[];
  packages: Package[];
  /** The size of each file in it, by its path or URL. */
  sizes: Map<string, number>;
  /** The specifiers that `--external` named and the bundle imports. */
  externals: string[];
  /** Whether some module imports the main script. */
  isInCycle: boolean;
  /** The names that the main script imports, and whose value may change. */
  changing: Set<string>;
  /** Where the code depends on being files. */
  warnings: string[];
  /** What looks wrong in the code, however it is shipped. */
  mistakes: string[];
}

export async function bundle(
  job: Job,
  main: Bundled,
): Promise<Bundle> {
  const { project } = job;
  const met: Met = {
    modules: new Map(),
    locations: new Map([[ENTRY, project.main]]),
    inlay: new Set(),
    absent: new Set(),
    deadEnds: new Set(),
  };
  const wasDeno = isDenoProject(project);
  const { outputFiles: [map, output], metafile, warnings } =
    await (await loadEsbuild()).build({
      entryPoints: [ENTRY],
      outfile: "bundle.js",
      write: false,
      metafile: true,
      sourcemap: "external",
      logLevel: "silent",
      bundle: true,
      format: "esm",
      platform: "node",
      // For modules from the web. Those of the project are compiled already.
      tsconfigRaw: {
        compilerOptions: wasDeno ? project.settingsOf(project.main) : {},
      },
      // An import runs, whatever `sideEffects` says.
      ignoreAnnotations: true,
      // No more than this, so that a function's text means the same outside the bundle.
      minifyWhitespace: true,
      // Node quotes the line that throws.
      lineLimit: 120,
      legalComments: "none",
      plugins: [projectPlugin(job, met)],
    }).catch((error) => {
      if (isDenoProject(project) === wasDeno) {
        throw failure(error, project, met);
      }
      return { outputFiles: [], warnings: [] } as never;
    });
  // Some module has shown that this is a Deno project, which changes what a default import gives.
  if (isDenoProject(project) !== wasDeno) return await bundle(job, main);

  const locate = (input: string) => inputLocation(input, met);
  const sizes = new Map(
    Object.entries(metafile.outputs["bundle.js"].inputs).map((
      [input, { bytesInOutput }],
    ) => [locate(input), bytesInOutput]),
  );
  const edges = Object.entries(metafile.inputs).flatMap((
    [input, { imports }],
  ) =>
    imports.filter(({ path, external }) =>
      !external && ![input, path].map(locate).some((each) => VIRTUAL.test(each))
    ).map(({ path, original, kind }): ImportEdge => ({
      from: locate(input),
      to: locate(path),
      specifier: original ?? path,
      kind,
      isToCommonJs: metafile.inputs[path]?.format === "cjs",
    }))
  );
  // Code that esbuild dropped cannot fail, so it gets no warning. The author's own
  // modules keep theirs, since compiling may have moved their lines.
  const { mappings, sources, sourcesContent } = JSON.parse(map.text);
  const segments = decode(mappings);
  const kept = linesKept(segments, sources.map(locate));
  for (const [location, module] of met.modules) {
    if (!module.package) continue;
    module.warnings = module.warnings.filter(({ line }) =>
      kept.get(location)?.has(line) ?? sizes.get(location)
    );
  }
  const isInCycle = edges.some(({ to }) => to === project.main);
  const all = new Map([...met.modules, [project.main, main]]);
  warnOfEdges(edges, all, project);

  // esbuild may end a line after a dot, which TypeScript takes for an unfinished name.
  const code = parseLeniently(
    { file: "bundle.js", text: output.text.replaceAll(".\n", ". ") },
    "js",
  );
  // A module that is imported on demand waits inside an async function of esbuild's.
  const mayWait = topLevelAwaitIn(code) ||
    /__esm\(\{\s*async/.test(output.text);
  if (mayWait || isInCycle) warnOfCycles(edges, all);
  const exports = code.tree.statements.filter(ts.isExportDeclaration).map((
    node,
  ) => replace(node, ""));
  const edits = [
    ...originMarks(
      code,
      output.text,
      segments,
      sources.map((each: string) => met.modules.get(locate(each))),
    ),
    ...typedNames(code, output.text, { segments, sourcesContent }),
  ].filter(({ start }) =>
    !exports.some((each) => each.start <= start && start < each.end)
  );
  const messageOf = (each: esbuild.Message) =>
    describe(each, project, met).message;
  const isIn = (location: string) => sizes.get(location)! > 0;
  return {
    ...met,
    code: applyEdits(output.text, [...exports, ...edits]),
    modules: [...met.modules].map(([location, module]) =>
      isIn(location) ? module : { ...module, notes: [] }
    )
      .sort((a, b) => a.id < b.id ? -1 : 1),
    packages: Object.keys(metafile.inputs).map(locate).filter((each) =>
      !/^(inlay-virtual:|<?data:)/.test(each)
    ).map(job.identify)
      .flatMap((identity) => identity.package ?? identity.linked ?? []),
    sizes,
    externals: [...sizes.keys()].filter((id) =>
      isIn(id) && /^inlay-virtual:(fetching|required):/.test(id)
    )
      .map((id) => id.replace(/^[^:]+:\w+:/, "")).filter(job.isExternal).sort(),
    isInCycle,
    changing: changingIn(code),
    warnings: warnings.filter(({ id }) => !LIKELY_MISTAKE.test(id)).map(
      messageOf,
    ),
    mistakes: warnings.filter(({ id }) => LIKELY_MISTAKE.test(id)).map(
      messageOf,
    ),
  };
}

/** For each module, the lines that have code in the bundle. */
function linesKept(
  segments: SourceMapMappings,
  locations: string[],
): Map<string, Set<number>> {
  const lines = locations.map(() => new Set<number>());
  for (const row of segments) {
    for (const [, source, line] of row) lines[source!]?.add(line! + 1);
  }
  return new Map(locations.map((location, i) => [location, lines[i]]));
}

/** Sees which of the entry point's live names are ever assigned. */
function changingIn(code: Code): Set<string> {
  const all = findAll(code.tree, ts.isIdentifier);
  const mark = all.findLast(({ text }) => text === "$inlayLive")!;
  const variableOf = ({ body }: ts.GetAccessorDeclaration) =>
    (body!.statements[0] as ts.ReturnStatement).expression?.getText();
  const getters = findAll(mark.parent.parent, ts.isGetAccessor);
  const wanted = new Set(getters.map(variableOf));
  // In esbuild's output, no inner name hides a top-level one.
  const uses = groupBy(
    all.filter((name) => wanted.has(name.text) && !isMemberName(name)),
    ({ text }) => text,
  );
  const isDeclared = (use: ts.Node) =>
    ts.isVariableDeclaration(use.parent) && use.parent.name === use;
  const changing = getters.filter((getter) => {
    const own = uses.get(variableOf(getter)!) ?? [];
    return own.filter(isDeclared).length > 1 || own.some(isAssigned);
  });
  return new Set(changing.map(({ name }) => (name as ts.Identifier).text));
}
