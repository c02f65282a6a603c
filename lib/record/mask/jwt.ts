// A JSON Web Token keeps its header and claims, which clients read. Without its
// signature it opens no door.

import { decodeBase64Url, encodeBase64Url } from "@std/encoding/base64url";
import { exactText } from "../../format/text.ts";

export const JWT = /\beyJ[\w-]{8,}\.eyJ[\w-]{2,}\.[\w-]*(?![\w.-]*\.[\w-])/g;

/** `value` with its signature replaced and its claims masked. Undefined if it is no JWT. */
export function unsignedJwt(
  value: string,
  signature: string,
  maskClaims: (json: string) => string,
): string | undefined {
  if (value.match(JWT)?.[0] !== value) return undefined;
  const [header, payload] = value.split(".");
  try {
    const claims = exactText(decodeBase64Url(payload))!;
    const masked = maskClaims(claims);
    return [
      header,
      masked === claims ? payload : encodeBase64Url(masked),
      signature,
    ].join(".");
  } catch {
    return undefined;
  }
}
