// The name that a request's recording has. Stored recordings depend on every
// detail here, in `fields.ts` and in `mask.ts`: a change makes them miss.

import { fromUtf8, toBytes } from "../format/text.ts";
import { digest } from "../platform/digest.ts";
import { toBinary } from "./binary.ts";
import { cookiesOf, type Field, formFields, jsonFields } from "./fields.ts";
import type { Hop } from "./hop.ts";
import { isSecretName, MASK, type Mask } from "./mask.ts";
import type { RecordOptions } from "./options.ts";

export async function keyOf(
  hop: Hop,
  { postParams = [], cookies = [], matchBody }: RecordOptions,
  mask: Mask,
): Promise<string> {
  const masked = ([name, value]: Field) => [
    name,
    isSecretName(name) && value ? MASK : mask.secrets(value),
  ];
  function part(
    label: string,
    names: readonly string[],
    fields: Field[],
  ): string {
    const pairs = names
      .flatMap((wanted) => fields.filter(([name]) => name === wanted))
      .map((field) => masked(field).map(encode).join("="));
    return pairs.length > 0 ? ` ${label}:${pairs.join(",")}` : "";
  }

  const hasParams = postParams.length > 0;
  const form = hasParams || matchBody ? await formFields(hop) : undefined;
  let key = `${hop.method} ${mask.text(hop.url.href)}`;
  if (hasParams) key += part("Post", postParams, form ?? jsonFields(hop));
  key += part("Cookie", cookies, cookiesOf(hop));
  if (matchBody && hop.body?.length) {
    // A form counts by its fields, since its boundary changes at every call.
    const fields = form?.map((field) => {
      const [, , file] = field;
      return [...masked(field), file && toBinary(mask.bytes(file))];
    });
    const content = fields
      ? toBytes(JSON.stringify(fields))
      : mask.bytes(hop.body);
    key += ` Body:${await digest(content, 16)}`;
  }
  return key.normalize();
}

/** The name of a key's nth recording. */
export function numbered(key: string, n: number): string {
  return n === 1 ? key : `${key} #${n}`;
}

/** Encodes what would blur where a value ends, or cannot be in a name. */
function encode(text: string): string {
  return fromUtf8(toBytes(text)).replace(/[%,#\p{Cc}]/gu, encodeURIComponent);
}
