/**
 * What a plugin needs of Inlay. The built-in ones use nothing else.
 *
 * @example
 * ```ts
 * import { expectText, InlayError, lineOf, type Plugin } from "inlay/plugin";
 *
 * export function words(): Plugin {
 *   return (host) =>
 *     host.addFormat("words", {
 *       read(input) {
 *         const text = expectText(input);
 *         const digit = text.search(/\d/);
 *         if (digit < 0) return text.match(/\S+/g) ?? [];
 *         const line = lineOf(text, digit);
 *         throw new InlayError("INVALID_CONTENT", "has a digit", { line });
 *       },
 *     });
 * }
 * ```
 *
 * @module
 */

export { type ErrorCode, type ErrorDetails, InlayError } from "../error.ts";
export { lineOf } from "../format/text.ts";
export type { Encoding, Format, Host, Plugin } from "./contract.ts";
export { expectText } from "./expect_text.ts";
