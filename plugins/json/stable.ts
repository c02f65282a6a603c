import { checkRepeats, measure } from "../common/depth.ts";
import { cannotHold, isBoxed, isOpaque } from "../common/loss.ts";
import { checkJsonDepth } from "./depth.ts";

// Rare.
/** JSON that is the same for the same value, and that drops no data. */
export function stableJson(root: unknown): string {
  return JSON.stringify(JSON.parse(wholeJson(root), sortKeys), null, 2) + "\n";
}

/** JSON on one line, with the keys in their order. */
export function wholeJson(root: unknown): string {
  refuseMonster(root);
  const text = JSON.stringify(root, refuseLoss);
  if (!text) throw cannotHold("JSON", root);
  checkJsonDepth(text);
  return text;
}

/** Nested YAML aliases are small as a value, and endless as text. */
function refuseMonster(root: unknown): void {
  let repeated = 0;
  try {
    repeated = measure(root);
  } catch {
    // A cycle, which a toJSON method may yet break.
  }
  checkRepeats(repeated);
}

/** `value` is what `toJSON` gave, which for an invalid date is null. */
function refuseLoss(
  this: Record<string, unknown>,
  key: string,
  value: unknown,
): unknown {
  const judged = this[key] instanceof Date ? this[key] : value;
  const isLost = typeof value === "function" || typeof value === "symbol" ||
    (typeof value === "number" && !isFinite(value)) ||
    (isOpaque(judged) && !isBoxed(judged));
  if (isLost) throw cannotHold("JSON", judged);
  return value;
}

function sortKeys(
  _key: string,
  value: Record<string, unknown>,
): unknown {
  if (Object(value) !== value || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.keys(value).sort().map((key) => [key, value[key]]),
  );
}
