import { checkJsonDepth } from "./depth.ts";
import { jsonFault } from "./fault.ts";

/** `JSON.parse`, within the limit of depth, and with a line for each fault. */
export function parseJson(text: string): unknown {
  checkJsonDepth(text);
  try {
    return JSON.parse(text);
  } catch {
    // An InlayError with a line of `text`; the host adds the rest.
    throw jsonFault(text);
  }
}
