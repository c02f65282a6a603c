import {
  type ScalarTag,
  type SchemaOptions,
  stringify,
  type ToStringOptions,
} from "yaml";
import { checkWritable } from "../common/depth.ts";
import { isBoxed, isOpaque } from "../common/loss.ts";
import { plainValue } from "./scalars.ts";

/** Stands for every plain scalar that is no string, so that such a string gets quotes. */
const NOT_A_STRING: ScalarTag = {
  tag: "!not-a-string",
  default: true,
  resolve: (text) => text,
  test: {
    test: (text: string) =>
      text === "<<" || text.includes("\xa0") ||
      plainValue(text, false) !== text,
  } as RegExp,
};

/** Lines with blanks at their edges, some of which the library's block form would lose. */
const RAGGED_TEXT: ScalarTag = {
  tag: "tag:yaml.org,2002:str",
  default: true,
  identify: (value) =>
    typeof value === "string" && value.includes("\n") &&
    /^\s|[ \t](\n|$)/.test(value),
  resolve: (text) => text,
  stringify: ({ value }) => JSON.stringify(value),
};

/** The library writes what `toJSON` gives, and a reader would round a `bigint`. */
function isLost(value: unknown): boolean {
  if (typeof value === "bigint") return true;
  const speaksForItself = isBoxed(value) ||
    (!(value instanceof Date) && "toJSON" in Object(value));
  return isOpaque(value) && !speaksForItself;
}

export function writeYaml(
  value: unknown,
  isCore: boolean,
  style: SchemaOptions & ToStringOptions = {},
): string {
  checkWritable(value, "YAML", isLost);
  const date: ScalarTag = {
    tag: "tag:yaml.org,2002:timestamp",
    // YAML 1.2 reads a date only under its tag.
    default: !isCore,
    identify: (value) => value instanceof Date,
    resolve: (text) => text,
    stringify: ({ value }) => (value as Date).toISOString(),
  };
  return stringify(value, {
    customTags: (tags) => [RAGGED_TEXT, ...tags, NOT_A_STRING, date, "binary"],
    // Other readers take `yes` and `1:30` for more than strings.
    compat: "yaml-1.1",
    aliasDuplicateObjects: false,
    singleQuote: true,
    sortMapEntries: true,
    ...style,
  });
}
