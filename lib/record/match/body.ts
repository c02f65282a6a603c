// A request's body as it counts in a key.

import { type Bytes, exactText, fromUtf8, toBytes } from "../../format/text.ts";
import { digest } from "../../platform/digest.ts";
import {
  LOOKS_LIKE_FORM,
  maskElements,
  maskForm,
  maskJsonFields,
  type OnSecret,
} from "../mask/fields.ts";
import type { Mask } from "../mask/mask.ts";
import type { RecordOptions } from "../options.ts";
import type { Outgoing } from "../request.ts";
import { toBinary } from "../store/binary.ts";
import { formFields, maskedField } from "./fields.ts";

/**
 * One line, the same whatever the order of the fields or the values of the
 * secrets: JSON, or `form {…}`, `text "…"` or `bytes …`.
 */
export async function describeBody(
  request: Outgoing,
  { ignoreParams = [] }: RecordOptions,
  mask: Mask,
  found: OnSecret,
): Promise<string | undefined> {
  const describeBytes = async (bytes: Bytes) =>
    `${bytes.length} ${await digest(mask.bytes(bytes), 16)}`;
  const text = exactText(request.body!);
  const toJson = (text: string) => canonicalJson(text, ignoreParams);

  // First, because curl and its like send JSON under a form's content type.
  if (text !== undefined && toJson(text)) {
    return toJson(maskJsonFields(text, mask, found, true));
  }

  const fields = await formFields(request);
  if (fields) {
    const form: Record<string, string[]> = Object.create(null);
    for (const [name, value, file] of fields) {
      (form[name] ??= []).push(
        file ? `file ${value} ${await describeBytes(file)}` : value,
      );
    }
    const json = JSON.stringify(
      form,
      (_, value) =>
        Array.isArray(value) && value.length === 1 ? value[0] : value,
    );
    return `form ${toJson(maskJsonFields(json, mask, found))}`;
  }

  if (text === undefined) return `bytes ${await describeBytes(request.body!)}`;
  const masked = LOOKS_LIKE_FORM.test(text)
    ? maskForm(text, mask, found)
    : maskElements(maskJsonFields(text, mask, found), mask, found);
  return `text ${JSON.stringify(masked)}`;
}

/** The bytes, for a tape that does not match by fields. */
export async function bodyAsTyped(
  request: Outgoing,
  { ignoreParams = [] }: RecordOptions,
  mask: Mask,
): Promise<Bytes> {
  // A form counts by its fields, since its boundary changes at every call.
  const fields = (await formFields(request))
    ?.filter(([name]) => !ignoreParams.includes(name))
    .map((field) => {
      const [, , file] = field;
      return [...maskedField(field, mask), file && toBinary(mask.bytes(file))];
    });
  if (fields) return toBytes(JSON.stringify(fields));
  const json = ignoreParams.length > 0 &&
    canonicalJson(fromUtf8(request.body!), ignoreParams);
  return mask.bytes(json ? toBytes(json) : request.body!);
}

/** A string, or a number with more digits than a double holds. */
const STRING_OR_LONG_NUMBER =
  /"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]{16,}(?:[eE][+-]?\d+)?/g;

/** JSON on one line, with sorted keys and without the ignored. Undefined if it is no JSON. */
function canonicalJson(
  text: string,
  ignored: readonly string[],
): string | undefined {
  // As strings, so that two long ids do not round to one.
  const exact = text.replace(
    STRING_OR_LONG_NUMBER,
    (token) => token[0] === '"' ? token : `"${token}n"`,
  );
  try {
    return JSON.stringify(JSON.parse(exact, (_, value) => {
      if (Object(value) !== value || Array.isArray(value)) return value;
      const keys = Object.keys(value).filter((key) => !ignored.includes(key))
        .sort();
      return Object.fromEntries(keys.map((key) => [key, value[key]]));
    }));
  } catch {
    return undefined;
  }
}
