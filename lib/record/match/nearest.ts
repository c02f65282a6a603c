// Points from a request that missed to the recording most like it.

import { quote } from "../../error.ts";
import type { AnyFiles } from "../../files/files.ts";
import { closest } from "../../files/missing.ts";
import { readMessage } from "../store/message.ts";
import type { Style } from "../style.ts";
import { differences, listed } from "./difference.ts";
import type { Key } from "./key.ts";

export function nearest(
  key: Key,
  files: AnyFiles,
  { prefix, matchesFields }: Style,
): string[] {
  const own = files.names().filter((name) =>
    prefix ? name.startsWith(prefix) : /^\S+ https?:/i.test(name)
  );
  if (own.length === 0) return prefix ? [noSuchTape(prefix, files)] : [];
  if (!matchesFields) {
    return [pointAt(closest(key.name, own, Infinity)[0], files)];
  }

  const lineOf = (name: string) =>
    name.slice(prefix.length).replace(/( Body:\w{16})?( #\d+)?$/, "");
  const line = lineOf(key.name);
  const lines = new Set(own.map(lineOf));
  const bestLine = lines.has(line) ? line : closest(line, lines, Infinity)[0];
  const [[best, found]] = own.filter((name) => lineOf(name) === bestLine)
    .map((name): [string, string[]] => [
      name,
      differences({ line, body: key.body }, {
        line: bestLine,
        body: readMessage(files, name).request,
      }),
    ]).sort(([, a], [, b]) => a.length - b.length);
  const why = found.length > 0
    ? found
    : ["the bodies differ, past the part that is kept"];
  return [pointAt(best, files) + " In this request:", ...listed(why)];
}

function noSuchTape(prefix: string, files: AnyFiles): string {
  const labelOf = (name: string) => /^\[(.*?)\] /.exec(name)?.[1];
  const label = labelOf(prefix)!;
  const [close] = closest(
    label,
    new Set(files.names().flatMap((name) => labelOf(name) ?? [])),
  );
  const hint = close ? `; was it called ${quote(close)}?` : ".";
  return `The tape ${
    quote(decodeURIComponent(label))
  } has no recordings${hint}`;
}

export function pointAt(name: string, files: AnyFiles): string {
  return `The nearest is ${quote(name)}, at line ${files.locate(name).line}.`;
}
