// For the commands that only read. They start without the writer, which `open.ts` loads.

import { codeOf } from "../error.ts";
import type { Files } from "../files/files.ts";
import { load } from "../reader/load.ts";

/** `load`, with the errors of `readLayout`. */
export async function loadFiles(script: string): Promise<Files> {
  try {
    return await load(script);
  } catch (error) {
    if (/_SECTION$/.test(codeOf(error))) {
      await (await import("./open.ts")).readLayout(script);
    }
    throw error;
  }
}
