import manifest from "../package.json" with { type: "json" };

/** The release. `package.json` alone states it. */
export const VERSION: string = manifest.version;
