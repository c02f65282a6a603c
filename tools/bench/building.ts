// How soon a built script starts: with packages, when small, and when large.

import { statSync, writeFileSync } from "node:fs";
import { linkPackages } from "../built.ts";
import { report, run, times } from "./measure.ts";
import { writeLiterals } from "./reading.ts";
import { built, jobsOf, noise, RUNNERS, writeVariants } from "./scripts.ts";

export const PACKAGES = ["commander", "picocolors", "zod", "ejs", "marked"];
const TEMPLATE = "# <%= name %>\n";
const tool = (template: string) =>
  `import { Command } from "commander";
import colours from "picocolors";
import { z } from "zod";
import ejs from "ejs";
import { marked } from "marked";
${template}
const options = new Command().option("--name <name>", "", "Ada").parse().opts();
const data = z.object({ name: z.string() }).parse(options);
console.log(colours.createColors(false).bold(marked.parse(ejs.render(template, data))));
`;

/** A tool with five packages and one entry. */
export const TOOL = tool(
  'import { load } from "inlay";\nconst template = (await load(import.meta)).text("page.ejs");',
) + `/*! __DATA__\n@@ page.ejs\n${TEMPLATE}*/\n`;

/** For the built-in modules that CommonJS packages ask for. */
const REQUIRE = "const require = process.getBuiltinModule;";

function writeTools(): string[] {
  linkPackages(".", PACKAGES);
  writeFileSync("tool.ts", TOOL);
  writeFileSync(
    "plain.ts",
    tool(`const template = ${JSON.stringify(TEMPLATE)};`),
  );
  const flags = [
    "--bundle",
    "--minify",
    "--format=esm",
    "--platform=node",
    `--banner:js=${REQUIRE}`,
  ];
  run(["esbuild", "plain.ts", ...flags, "--outfile=plain.mjs"]);
  return [built("tool.ts"), "plain.mjs"];
}

export async function building(): Promise<void> {
  const tools = writeTools();
  report(
    "Five packages, size / esbuild's",
    tools.map((file) => statSync(file).size / 1000),
    "KB",
    { atMost: 0.5 },
  );
  const small = await writeVariants("few", noise(3, 100));
  const entries = noise(100, 75_000);
  const large = await writeVariants("ten", entries);
  const [few, ten] = [built(small.usual), built(large.usual)];
  const literals = writeLiterals("literals.mjs", entries);
  writeFileSync("empty.mjs", "");

  for (const [name, runner] of Object.entries(RUNNERS)) {
    const isBun = name === "Bun";
    const empty = { command: [...runner, "empty.mjs"] };
    const [ours, plain, floor] = times([
      ...jobsOf(runner, tools, "<h1>Ada</h1>"),
      empty,
    ], 41);
    report(`${name}, five packages / esbuild's bundle`, [ours, plain], "ms", {
      atMost: 1.15,
    });
    report("  five packages / empty", [ours, floor], "ms");
    report(
      "  small / empty",
      times([...jobsOf(runner, [few], small.prints), empty], 101),
      "ms",
      { atMost: isBun ? 1.6 : 1.15 },
    );
    const [big, rival, least] = times([
      ...jobsOf(runner, [ten, literals], large.prints),
      empty,
    ], 21);
    report("  10 MB / base64 literals", [big, rival], "ms", {
      atMost: isBun ? 0.8 : 0.75,
    });
    report("  10 MB / empty", [big, least], "ms");
  }
}
