// What to tell the author of a `preferFilesystem` whose files are not built in.

import { codeError } from "../../code/edits.ts";
import { type Mention, OPTION } from "../../code/loads/overrides.ts";
import type { Code } from "../../code/parse.ts";
import { syncCommand } from "../../check/folders.ts";
import { type Module, placeIn, warn } from "../findings.ts";

export function advise(module: Module, code: Code, mention: Mention): void {
  const { node, use, leading, folders } = mention;
  const start = node.getStart();
  const sync = syncCommand(module.file, folders);
  const passedOver = leading.filter((each) => each !== undefined);
  if (use === "with header") {
    throw codeError(
      code,
      start,
      `has a ${OPTION} beside the option header. The build can write only @@ headers; remove one of the two options, or compute the folder's path`,
    );
  }
  if (use === "sometimes") {
    warn(
      module,
      start,
      `has a ${OPTION} that only some runs use, so its files are not built in. To ship them, run: ${sync}`,
    );
  } else if (use === "elsewhere") {
    warn(
      module,
      start,
      `has a ${OPTION} that the build cannot follow to a load(import.meta), so its files are not built in, and the release may have stale entries. Write the option in that call, or run: ${sync}`,
    );
  } else if (passedOver.length > 0) {
    warn(
      module,
      start,
      `lists a fixed folder before a computed one, so the fixed one is not built in. Put it last, or run: ${
        syncCommand(module.file, passedOver)
      }`,
    );
  } else if (leading.length > 0) {
    const what = folders.length > 0 ? `a folder of ${OPTION}` : OPTION;
    module.notes.push(
      `${
        placeIn(module, start)
      } computes ${what}, so the release looks for that folder on its user's machine. Nothing of it is built in.`,
    );
  }
}
