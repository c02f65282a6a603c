import { contentType } from "@std/media-types";

/**
 * The content type for a name's extension, with a charset if it is text. The
 * build leaves out the types that no extension leads to; see `tools/build/`.
 */
export function mediaTypeOf(name: string): string | undefined {
  const extension = /\.[^./]+$/.exec(name)?.[0].toLowerCase();
  return extension && contentType(extension);
}
