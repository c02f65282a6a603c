// Shiki with the grammar injected, as the manifest tells VS Code to do.

import { createRequire } from "node:module";
import { createHighlighter } from "shiki";

const require = createRequire(import.meta.url);
const [contribution] = require("./package.json").contributes.grammars;

export function highlighter(theme) {
  const { injectTo, path, embeddedLanguages } = contribution;
  return createHighlighter({
    themes: [theme],
    langs: [...Object.values(embeddedLanguages), "tsx", {
      ...require(path),
      injectTo,
    }],
  });
}
