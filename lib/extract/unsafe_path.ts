import { isValidName } from "../format/read_entry.ts";
import { toBytes } from "../format/text.ts";

/** Windows takes these for devices, in any folder and with any extension. */
const DEVICE =
  /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9\xb9\xb2\xb3]) *(\.|$)/i;
const NOT_ON_WINDOWS = /[:*?"<>|]|[. ]$/;

/** Why a path may not be extracted, if it may not. A folder's ends in a slash. */
export function unsafePath(
  path: string,
  onWindows: boolean,
): string | undefined {
  const parts = path.replace(/\/$/, "").split("/");
  if (path.startsWith("/")) return "is an absolute path";
  if (/^[a-z]:/i.test(path)) return "starts with a drive letter";
  if (path.includes("\\")) return "holds a backslash";
  if (parts.includes("..")) return 'holds ".."';
  if (parts.includes("") || parts.at(-1) === "." || !isValidName(path)) {
    return "is not a file name";
  }
  if (
    onWindows &&
    parts.some((part) => DEVICE.test(part) || NOT_ON_WINDOWS.test(part))
  ) {
    return "is not a file name on Windows";
  }
  // 85 UTF-16 units are at most 255 bytes, so most names need no encoding.
  if (parts.some((part) => part.length > 85 && toBytes(part).length > 255)) {
    return "is longer than a file name can be";
  }
}
