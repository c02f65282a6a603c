import type * as Esbuild from "esbuild";
import manifest from "../../../package.json" with { type: "json" };
import { InlayError } from "../../error.ts";

/** esbuild is a native program, so it is the one dependency that the package cannot hold. */
export async function loadEsbuild(): Promise<typeof Esbuild> {
  try {
    // Where the package is a mere folder, Deno can fetch it.
    const fetched = `npm:esbuild@${manifest.dependencies.esbuild}`;
    return await import("esbuild").catch(() => import(fetched));
  } catch (cause) {
    const message =
      "Cannot build: esbuild is missing; install Inlay with npm or Bun, or use the dist/inlay.mjs that its release task makes";
    throw new InlayError("IO", message, { cause });
  }
}
