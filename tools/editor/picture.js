// `deno task picture`: draws an example for the README, coloured by the grammar.

import { readFileSync, writeFileSync } from "node:fs";
import { highlighter } from "./highlighter.js";

const THEME = "github-dark";
const [FONT_SIZE, LINE_HEIGHT, CHAR_WIDTH, MARGIN] = [13, 18, 7.9, 20];

const inRepository = (path) => new URL(`../../${path}`, import.meta.url);
const escape = (text) =>
  text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

const code = readFileSync(inRepository("examples/invoice.ts"), "utf8")
  .trimEnd();
const { tokens, bg } = (await highlighter(THEME)).codeToTokens(code, {
  lang: "ts",
  theme: THEME,
});

const lines = tokens.map((line, index) => {
  const spans = line.map(({ color, content }) =>
    `<tspan fill="${color}">${escape(content)}</tspan>`
  );
  return `<text x="${MARGIN}" y="${
    MARGIN + FONT_SIZE + index * LINE_HEIGHT
  }" xml:space="preserve">${spans.join("")}</text>`;
});
const columns = Math.max(...code.split("\n").map(({ length }) => length));
const width = Math.ceil(2 * MARGIN + columns * CHAR_WIDTH);
const height = 2 * MARGIN + lines.length * LINE_HEIGHT;

writeFileSync(
  inRepository("docs/invoice.svg"),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="${FONT_SIZE}">
<rect width="100%" height="100%" rx="8" fill="${bg}"/>
${lines.join("\n")}
</svg>
`,
);
