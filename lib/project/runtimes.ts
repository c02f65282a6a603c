/** The program of each runtime, and what messages call it. */
export const RUNTIMES = { deno: "Deno", bun: "Bun", node: "Node" };

export type Runtime = keyof typeof RUNTIMES;
