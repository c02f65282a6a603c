// The named values of a request, the same whichever runtime sent it.

import { fromUtf8 } from "../../format/text.ts";
import type { Outgoing } from "../request.ts";
import { MASK, type Mask } from "../mask/mask.ts";

/** A field of a form or of JSON, or a cookie. A file's value is its name. */
export type Field = [
  name: string,
  value: string,
  file?: Uint8Array<ArrayBuffer>,
];

const FORM = /^(multipart\/form-data|application\/x-www-form-urlencoded)/i;

/** The fields of a form or multipart body; undefined for any other. */
export async function formFields(
  { headers, body }: Outgoing,
): Promise<Field[] | undefined> {
  const type = headers.get("content-type") ?? "";
  if (!body || !FORM.test(type)) return undefined;
  const form = await new Response(body, { headers: { "content-type": type } })
    .formData().catch(() => undefined);
  return form && await Promise.all(Array.from(form, toField));
}

async function toField([name, value]: [string, string | File]): Promise<Field> {
  // Multipart sends a line end as CRLF, and a URL-encoded form as it is.
  if (typeof value === "string") return [name, value.replaceAll("\r\n", "\n")];
  // Bun sends a Blob with no name, where the standard says "blob".
  return [
    name,
    value.name || "blob",
    new Uint8Array(await value.arrayBuffer()),
  ];
}

/** The top-level fields of a JSON body, whatever its content type says. */
export function jsonFields({ body }: Outgoing, mask: Mask): Field[] {
  const maskSecrets = (name: string, value: unknown) =>
    mask.isSecret(name, typeof value === "string" ? value : 0) ? MASK : value;
  try {
    return Object.entries(JSON.parse(fromUtf8(body!))).map(([name, value]) => [
      name,
      typeof value === "string" ? value : JSON.stringify(value, maskSecrets),
    ]);
  } catch {
    return [];
  }
}

export function maskedField([name, value]: Field, mask: Mask): string[] {
  return [
    name,
    value && mask.isSecret(name, value) ? MASK : mask.secrets(value),
  ];
}
