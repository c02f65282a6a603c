// The licences of the packages whose code a build holds.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./entries.js";

const STD = "Copyright the Deno authors. MIT license.";

/** The name, licence and licence text of each package among esbuild's inputs. */
function packagesOf(inputs) {
  const folders = Object.keys(inputs).flatMap((path) =>
    /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []
  );
  return [...new Set(folders)].sort().map((folder) => {
    const read = (file) => readFileSync(join(ROOT, folder, file), "utf8");
    const { name, license } = JSON.parse(read("package.json"));
    if (name === "deno-std") return { name: "@std", license: "MIT", text: STD };
    const file = readdirSync(join(ROOT, folder)).find((file) =>
      /^licen[cs]e/i.test(file)
    );
    return { name, license, text: file ? read(file) : "" };
  });
}

/** One line for each package. */
export function noticesOf(inputs) {
  return packagesOf(inputs).map(({ name, license, text }) => {
    const copyright = /^\W*(Copyright.*)/m.exec(text)?.[1] ?? "";
    return `${name}, ${license}. ${copyright.replace(/ <.*>/, "")}`.trim();
  });
}

/** The whole licence of each package. */
export function licencesOf(inputs) {
  return packagesOf(inputs)
    .map(({ name, license, text }) =>
      `${name} (${license})\n\n${text.trim()}\n`
    )
    .join("\n---\n\n");
}
