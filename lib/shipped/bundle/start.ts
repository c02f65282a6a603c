// What runs first in a built script that has modules.

import { SOURCE_NAME } from "../parts/loader.ts";
import { inflate } from "../parts/stowage.ts";

/** What a trace calls the bundle, and where `inlay unpack` puts it. */
export const BUNDLE = "built/bundle.js";

export type Exports = Record<string, unknown>;

/** What only the script's own module can supply. */
export interface Main {
  /** `$inlay`, which gains `live` and `require`. */
  call: object;
  meta: ImportMeta;
  import(specifier: string, options?: ImportCallOptions): Promise<Exports>;
  /** Its imports of what `--external` named. */
  externals: Record<string, () => Promise<Exports>>;
  /** Its exports, for the modules that import it. */
  exports: Exports;
}

/** What `start` gives the bundle. */
export interface Launch {
  main: Main;
  inlay(entryPoint: string): Promise<Exports>;
  /** The section of a module that has one. */
  section(index: number): Promise<string>;
}

/** Gives `$inlay`. `bundle` and each of `sections` is Brotli in base64. */
export function start(
  main: Main,
  inlay: Launch["inlay"],
  bundle: string,
  sections: string[],
): (id?: string) => Promise<unknown> {
  const section = (index: number) => unpacked(sections[index]);
  // All that the script imports runs before its first line, as imports do.
  const running: Promise<Record<string, () => unknown>> = unpacked(bundle)
    .then((code) =>
      Function(code + SOURCE_NAME + `/${BUNDLE}`)()({ main, inlay, section })
    );
  return async (id) => {
    const modules = await running;
    return id && modules[id]();
  };
}

function unpacked(base64: string): Promise<string> {
  const { fromBase64 } = Uint8Array as {
    fromBase64?(text: string): Uint8Array<ArrayBuffer>;
  };
  // Node 20 has no other decoder before the bundle is inflated.
  return inflate(
    fromBase64?.(base64) ?? globalThis.Buffer.from(base64, "base64"),
  );
}
