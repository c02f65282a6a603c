// Masks the secret fields of JSON in place, so that the text keeps its layout.
// It needs no whole document, and so does for a stream of events too.

/** Says what stands for a field's value. Undefined keeps it. */
export interface FieldRules {
  isSecretName(name: string): boolean;
  /** `isInSecret` where the value is part of something that is secret throughout. */
  replace(
    name: string,
    value: string | number,
    isInSecret: boolean,
  ): string | undefined;
}

const TOKEN = /("[^"\\\n]*(?:\\.[^"\\\n]*)*")(\s*:)?|[[\]{}]|-?\d[\d.eE+-]*/g;

/** Names under which a whole object is secret, and not only its secret-named fields. */
const SECRET_THROUGHOUT = /(credentials?|secrets?)$/i;

export function maskJson(text: string, rules: FieldRules): string {
  /** For each open bracket: whether all in it is secret, the name of its items, and the last key. */
  const open = [{ isSecret: false, itemName: "", key: "" }];
  return text.replace(TOKEN, (token, string?: string, colon?: string) => {
    const holder = open.at(-1)!;
    if (colon) {
      holder.key = parsed(string!);
      return token;
    }
    if (token === "]" || token === "}") {
      if (open.length > 1) open.pop();
      return token;
    }
    const name = holder.key || holder.itemName;
    holder.key = "";
    if (token === "[") {
      open.push({ isSecret: holder.isSecret, itemName: name, key: "" });
    } else if (token === "{") {
      const isSecret = SECRET_THROUGHOUT.test(name) &&
        (holder.isSecret || rules.isSecretName(name));
      open.push({ isSecret, itemName: "", key: "" });
    } else if (token !== '""') {
      const standIn = rules.replace(
        name,
        string ? parsed(string) : Number(token),
        holder.isSecret,
      );
      if (standIn !== undefined) return `"${standIn}"`;
    }
    return token;
  });
}

export function parsed(string: string): string {
  try {
    return string.includes("\\") ? JSON.parse(string) : string.slice(1, -1);
  } catch {
    return string.slice(1, -1);
  }
}
