// The name that a request's recording has. Stored recordings depend on every
// detail here: a change makes them miss.

import { digest } from "../digest.ts";
import { fromUtf8, toBytes } from "../format/text.ts";
import { toBinary } from "./binary.ts";
import type { Hop } from "./hop.ts";
import { isSecretName, MASK, type Mask } from "./mask.ts";
import type { RecordOptions } from "./options.ts";

type Field = [name: string, value: string];

export async function keyOf(
  hop: Hop,
  { postParams = [], cookies = [], matchBody }: RecordOptions,
  mask: Mask,
): Promise<string> {
  const masked = (
    [name, value]: Field,
  ): Field => [name, isSecretName(name) && value ? MASK : mask.secrets(value)];
  const part = (label: string, names: readonly string[], fields: Field[]) => {
    const pairs = names.flatMap((wanted) =>
      fields.filter(([name]) => name === wanted)
    )
      .map((field) => masked(field).map(encode).join("="));
    return pairs.length > 0 ? ` ${label}:${pairs.join(",")}` : "";
  };

  const { method, url, headers, body } = hop;
  const form = postParams.length > 0 || matchBody
    ? await formOf(hop)
    : undefined;
  let key = `${method} ${mask.text(url.href)}`;
  if (postParams.length > 0) {
    const fields = form?.map((
      [name, value],
    ): Field => [name, typeof value === "string" ? value : value.name]);
    key += part("Post", postParams, fields ?? jsonFields(body));
  }
  key += part("Cookie", cookies, cookiesOf(headers));
  if (matchBody && body?.length) {
    // A form is taken by its fields, since each runtime frames it differently.
    const fields = form &&
      await Promise.all(
        form.map(async ([name, value]) =>
          typeof value === "string" ? masked([name, value]) : [
            name,
            value.name,
            toBinary(mask.bytes(new Uint8Array(await value.arrayBuffer()))),
          ]
        ),
      );
    const content = fields ? toBytes(JSON.stringify(fields)) : mask.bytes(body);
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

async function formOf(
  { headers, body }: Hop,
): Promise<[string, string | File][] | undefined> {
  const type = headers.get("content-type") ?? "";
  if (
    !body ||
    !/^(multipart\/form-data|application\/x-www-form-urlencoded)/i.test(type)
  ) {
    return undefined;
  }
  try {
    const form = await new Response(body, { headers: { "content-type": type } })
      .formData();
    // Runtimes disagree on the line ends that they send in a text field.
    return Array.from(
      form,
      (
        [name, value],
      ) => [
        name,
        typeof value === "string" ? value.replaceAll("\r\n", "\n") : value,
      ],
    );
  } catch {
    return undefined;
  }
}

/** The top-level fields of a JSON body, whatever its content type says. */
function jsonFields(body?: Uint8Array): Field[] {
  const maskSecrets = (name: string, value: unknown) =>
    isSecretName(name) ? MASK : value;
  try {
    return Object.entries(JSON.parse(fromUtf8(body!))).map((
      [name, value],
    ) => [
      name,
      typeof value === "string" ? value : JSON.stringify(value, maskSecrets),
    ]);
  } catch {
    return [];
  }
}

function cookiesOf(headers: Headers): Field[] {
  const pairs = (headers.get("cookie") ?? "").matchAll(
    /([^\s;=]+)\s*=([^;]*)/g,
  );
  return Array.from(pairs, ([, name, value]) => [name, value.trim()]);
}
