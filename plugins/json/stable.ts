import { checkRepeats, measure } from "../common/depth.ts";
import { checkJsonDepth } from "./depth.ts";

/** JSON that is the same for the same value, and that drops no data. */
export function stableJson(root: unknown): string {
  refuseMonster(root);
  const text = JSON.stringify(root, refuseLoss);
  if (!text) throw new Error("JSON cannot hold undefined");
  checkJsonDepth(text);
  return JSON.stringify(JSON.parse(text, sortKeys), null, 2) + "\n";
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

function refuseLoss(_key: string, value: unknown): unknown {
  const isLost = value instanceof Function || value instanceof Map ||
    value instanceof Set || (typeof value === "number" && !isFinite(value));
  if (isLost) throw new Error(`JSON cannot hold ${value}`);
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
