import { decodeBase64 } from "@std/encoding/base64";
import { brotliCompressSync, constants } from "node:zlib";
import { Chain } from "../chain/chain.ts";
import { fromUtf8, sameBytes } from "../format/text.ts";
import { MAX_BYTES } from "../limits.ts";

const LARGE = 4 * 1024 * 1024;

/** Base64 in a string, or in the lines of an entry. */
const STORED =
  /(?<=")[\w+/]{8,}=*(?=")|(?<=\(br, base64.*\)\r?\n)[\w+/=\r\n]+/g;

/**
 * The usual chain, but for Brotli. Each runtime compresses differently, so what
 * the previous output holds already is taken from there.
 */
export async function chainReusing(
  previous: Uint8Array | undefined,
): Promise<Chain> {
  const brotli = (await Chain.of()).encoding("br")!;
  const known: [content: Uint8Array, compressed: Uint8Array][] = [];
  function gather(text: Uint8Array): void {
    for (const [base64] of fromUtf8(text).matchAll(STORED)) {
      try {
        const compressed = decodeBase64(base64.replace(/\s/g, ""));
        const content = brotli.decode(compressed, MAX_BYTES) as Uint8Array;
        if (content.length > 0) known.push([content, compressed]);
      } catch {
        // The match is not Brotli.
      }
    }
  }
  if (previous) gather(previous);
  // A module's section has entries in its turn.
  for (const [content] of [...known]) gather(content);

  // The best quality takes thirteen times as long, and saves a fourteenth.
  const params = (size: number) => ({
    [constants.BROTLI_PARAM_QUALITY]: size > LARGE ? 6 : 9,
  });
  const encode = (bytes: Uint8Array) =>
    known.find(([content]) => sameBytes(content, bytes))?.[1] ??
      brotliCompressSync(bytes, { params: params(bytes.length) });
  return await Chain.of([
    (host) => host.addEncoding("br", { ...brotli, encode }),
  ]);
}
