// What the text of a scalar means. The parser's own schemas would not do: its
// YAML 1.1 also reads `no` as false and `1:30` as 90, and takes 30 February.

const NULL = /^(~|null|Null|NULL|)$/;
const BOOLEAN = /^(true|True|TRUE|false|False|FALSE)$/;
const NOT_FINITE = /^([-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/;

const CORE_INTEGER = /^([-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const CORE_FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?$/;

const INTEGER =
  /^[-+]?(0b[01_]+|0o[0-7_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*)(?<!_)$/;
const FLOAT =
  /^([-+]?(0|[1-9][\d_]*)(\.[\d_]*)?|\._*\d[\d_]*)([eE][-+]?\d+)?(?<!_)$/;

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const DATE_AND_TIME =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(?:Z|([-+])(\d\d?)(?::(\d\d))?))?$/;

/** The value of a scalar that has no quotes and no tag. */
export function plainValue(text: string, isCore: boolean): unknown {
  if (NULL.test(text)) return null;
  if (BOOLEAN.test(text)) return text.toLowerCase() === "true";
  return numberOf(text, isCore) ?? (isCore ? undefined : dateOf(text)) ?? text;
}

function numberOf(text: string, isCore: boolean): number | undefined {
  if (NOT_FINITE.test(text)) return Number(text.replace(/\.inf/i, "Infinity"));
  if (isCore) {
    return CORE_INTEGER.test(text) || CORE_FLOAT.test(text)
      ? Number(text)
      : undefined;
  }
  const digits = text.replaceAll("_", "");
  if (!INTEGER.test(text)) return FLOAT.test(text) ? Number(digits) : undefined;
  const size = Number(digits.replace(/^[-+]/, "").replace(/^0(?=\d)/, "0o"));
  return text.startsWith("-") && size > 0 ? -size : size;
}

/** Undefined unless the calendar and the clock have it. */
export function dateOf(text: string): Date | undefined {
  const match = DATE.exec(text) ?? DATE_AND_TIME.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour = 0, minute = 0, second = 0] = match.slice(1, 7)
    .map(Number);
  const [fraction = "", sign, zoneHours = 0, zoneMinutes = 0] = match.slice(7);

  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = date.getUTCMonth() === month - 1 &&
    date.getUTCDate() === day &&
    hour < 24 && minute < 60 && second <= 60;
  if (!exists) return undefined;

  const zone = (60 * Number(zoneHours) + Number(zoneMinutes)) *
    (sign === "-" ? -1 : 1);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  date.setUTCHours(hour, minute - zone, second, milliseconds);
  return date;
}

/** How each standard tag reads a scalar. Undefined if the text does not fit. */
export const SCALAR_TAGS: Record<
  string,
  (text: string, isCore: boolean) => unknown
> = {
  str: (text) => text,
  merge: (text) => text,
  null: (text) => NULL.test(text) ? null : undefined,
  bool: (text) => BOOLEAN.test(text) ? plainValue(text, true) : undefined,
  float: numberOf,
  int(text, isCore) {
    const isInteger = (isCore ? CORE_INTEGER : INTEGER).test(text);
    return isInteger ? numberOf(text, isCore) : undefined;
  },
  timestamp: dateOf,
  binary(text) {
    try {
      return Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
    } catch {
      return undefined;
    }
  },
};
