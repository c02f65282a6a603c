// All that the main script imports, as the body of one function.

import { dirname, join, relative } from "@std/path";
import type * as esbuild from "esbuild";
import ts from "typescript";
import { applyEdits } from "../../code/edits.ts";
import { findAll, parseLeniently, replace } from "../../code/parse.ts";
import type { Settings } from "../../code/project.ts";
import { isReassigned } from "../../code/values.ts";
import { InlayError, printable } from "../../error.ts";
import { loadEsbuild } from "./esbuild.ts";
import type { Module } from "../findings.ts";
import type { Package } from "./places.ts";
import { type Project, projectPlugin } from "./plugin.ts";
import { INLAY_EXPORT, virtual } from "./virtual.ts";
import { HOST } from "./rewrite/module.ts";
import type { Manifest } from "./runtime/host.ts";

export interface Bundle {
  /** The scripts that it has passed, in a fixed order. One that left no code has no notes. */
  modules: Module[];
  packages: Package[];
  /** The size of each file in it, by its path or URL. */
  sizes: Map<string, number>;
  /** The exports of Inlay that it uses, by entry point. */
  inlay: Map<string, Set<string>>;
  /** What it imports of what `--external` named. */
  externals: string[];
  /** Whether some module imports the main script. */
  isInCycle: boolean;
  /** The names that the main script imports, and whose value may change. */
  changing: Set<string>;
  /** The body of a function that gives the function which `runtime/start.ts` calls. */
  program(manifest: Manifest): string;
}

/** How esbuild asks whether to take a default import as Babel does, which Deno never does. */
const BABEL_INTEROP =
  /[\w$]+(?=\s*\|\|\s*!([\w$]+)\s*\|\|\s*!\1\.__esModule\s*\?)/;

export async function bundle(
  project: Project,
  settings: Settings,
): Promise<Bundle> {
  const folder = dirname(project.main);
  const loaded = new Map<string, Module>();
  const { build, transform } = await loadEsbuild();
  const { outputFiles, metafile } = await build({
    absWorkingDir: folder,
    entryPoints: [project.entry],
    outfile: "bundle.js",
    write: false,
    metafile: true,
    logLevel: "silent",
    bundle: true,
    format: "esm",
    platform: "node",
    // None of a bundler's own, such as "module".
    conditions: [],
    tsconfigRaw: project.isDeno ? { compilerOptions: settings } : undefined,
    // An import runs, whatever `sideEffects` says.
    ignoreAnnotations: true,
    minify: true,
    keepNames: true,
    legalComments: "none",
    plugins: [projectPlugin(project, loaded)],
  }).catch((error) => {
    throw failure(error, project);
  });

  const sizes = new Map<string, number>();
  for (
    const [input, { bytesInOutput }] of Object.entries(
      metafile.outputs["bundle.js"].inputs,
    )
  ) {
    sizes.set(locationOf(input, folder), bytesInOutput);
  }
  const isIn = (location: string) => sizes.get(location)! > 0;
  const virtuals = [...sizes.keys()].filter(isIn);
  const { code, changing } = withoutExport(outputFiles[0].text);

  const inlay = new Map<string, Set<string>>();
  if (isIn(virtual("inlay", "inlay/record"))) {
    inlay.set("inlay/record", new Set(["record"]));
  }
  const variableOf = (entryPoint: string) =>
    "$" + entryPoint.replace("/", "_") + "Exports";
  let body = code.replace(INLAY_EXPORT, (_, part: string, name) => {
    const entryPoint = part.replace(".", "/");
    inlay.set(entryPoint, (inlay.get(entryPoint) ?? new Set()).add(name));
    return ` ${variableOf(entryPoint)}.${name} `;
  });
  if (project.hasAskedDeno()) body = body.replace(BABEL_INTEROP, "1");
  // Node quotes the line that throws.
  body =
    (await transform(body, { minifyWhitespace: true, lineLimit: 120 })).code;

  return {
    modules: [...loaded].map(([location, module]) =>
      isIn(location) ? module : { ...module, notes: [] }
    )
      .sort((a, b) => a.id < b.id ? -1 : 1),
    packages: [
      ...new Set(
        Object.keys(metafile.inputs).flatMap((input) =>
          project.placeOf(locationOf(input, folder)).package ?? []
        ),
      ),
    ].sort((a, b) => a.label < b.label ? -1 : 1),
    sizes,
    inlay,
    externals: virtuals.filter((id) => id.startsWith(virtual("fetching"))).map((
      id,
    ) => id.slice(virtual("fetching").length)).sort(),
    isInCycle: Object.keys(metafile.inputs).some((input) =>
      join(folder, input) === project.main
    ),
    changing,
    program(manifest) {
      const imports = [...inlay.keys()].filter((each) =>
        each !== "inlay/record"
      )
        .map((each) =>
          `const ${variableOf(each)}=await $inlayLaunch.inlay("${each}");`
        );
      return `"use strict";return async function($inlayLaunch){
const ${HOST}=${project.parts.host}($inlayLaunch,${JSON.stringify(manifest)});
const require=${HOST}.place("").require;${imports.join("")}
await (async function(){\n${body}\n})();
return ${HOST}.offer.modules}`;
    },
  };
}

/** The path, URL or virtual id behind a name in esbuild's list of inputs. */
function locationOf(input: string, folder: string): string {
  const name = input.replace(/ with \{.*\}$/, "");
  return /^(remote|virtual):/.test(name)
    ? name.replace(/^\w+:/, "")
    : join(folder, name);
}

/** Takes off the entry point's export, and sees which of its live names are ever assigned. */
function withoutExport(text: string): { code: string; changing: Set<string> } {
  const { code } = parseLeniently({ file: "bundle.js", text }, "js");
  const mark = findAll(code.tree, ts.isPropertyAssignment).find(({ name }) =>
    name.getText() === "$inlayLive"
  )!;
  const changing = findAll(mark.parent, ts.isGetAccessor).filter(({ body }) => {
    const { expression } = body!.statements[0] as ts.ReturnStatement;
    return expression && ts.isIdentifier(expression) &&
      code.symbolOf(expression) && isReassigned(code, expression) &&
      !code.referencesTo(expression).some(({ parent }) =>
        parent.getText().includes("=/inlay-export")
      );
  });
  const exports = code.tree.statements.filter(ts.isExportDeclaration).map((
    node,
  ) => replace(node, ""));
  return {
    code: applyEdits(text, exports),
    changing: new Set(changing.map(({ name }) => (name as ts.Identifier).text)),
  };
}

function failure(
  error: Partial<esbuild.BuildFailure>,
  { main, entry }: Project,
): unknown {
  if (!error.errors?.length) return error;
  const faults = error.errors.map(({ text, location, detail }) => {
    if (detail instanceof InlayError) {
      return { file: detail.file, line: detail.line, message: detail.message };
    }
    const path = location && locationOf(location.file, dirname(main));
    const file = path && /^https?:/.test(path)
      ? path
      : relative(".", !path || path === entry ? main : path);
    const cure = text.startsWith("Could not resolve")
      ? "; install it, mend the path, or pass --external"
      : "";
    return {
      file,
      line: location?.line,
      message: `${file}:${location?.line ?? 1}: ${
        text.replace(/"virtual:inlay-virtual:\w+:/, '"')
      }${cure}`,
    };
  });
  const lines = [
    `Cannot build ${relative(".", main)}, so nothing was written:`,
    ...faults.map(({ message }) => `  ${message}`),
  ];
  const [{ file, line }] = faults;
  return new InlayError("INVALID_CONTENT", lines.map(printable).join("\n"), {
    file,
    line,
  });
}
