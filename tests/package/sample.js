// One script with every kind of entry, and what it must print.

import { gzipSync } from "node:zlib";
import { toBase64, withSection } from "../support/scripts.js";

export const SECTION = `@@ a.txt
  text with \`\${marks}\` and \\n
@@ grüße.txt
世界 😀
@@ b.yaml
list:
  - 1
@@ c.bin (base64)
AP8K
@@ d.html (escaped, crlf)
/* *\\/ <\\/script>\\u{20}
@@ e (gzip, base64)
${toBase64(gzipSync("packed"))}
`;

export const PRINTS = JSON.stringify({
  "a.txt": "text with `${marks}` and \\n",
  "grüße.txt": "世界 😀",
  "b.yaml": { list: [1] },
  "c.bin": [0, 255, 10],
  "d.html": "/* */ </script> \r\n",
  "e": "packed",
}) + "\n";

export function sample(
  { from = "inlay", load = "import.meta", print = "console.log" } = {},
) {
  return withSection(
    SECTION,
    `import { load, trim, yaml } from "${from}";
const files = await load(${load}, { plugins: [trim(), yaml()] });
files.addFormat("bin", (bytes) => [...bytes]);
${print}(JSON.stringify(files.all()));`,
  );
}
