/**
 * Fills in entries: here-documents with `$(name)`, or through Eta or Nunjucks.
 *
 * @module
 */

export { type Raw, raw, render, type RenderOptions } from "./render.ts";
export type { Escape } from "./escape.ts";
export {
  type EtaProvider,
  etaProvider,
  type NunjucksProvider,
  nunjucksProvider,
} from "./providers.ts";
