// Long code as short lines, so that `grep` and reviews can take a packed script.

/** With what stands around it, a line stays under 500 characters. */
const WIDTH = 400;
const STRING_WIDTH = 480;

/** Joins pieces into lines. Only a piece that is too long by itself makes a longer one. */
function filled(pieces: string[], width: number): string[] {
  const lines = [""];
  for (const piece of pieces) {
    if (lines.at(-1)!.length + piece.length > width) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

/** What stands between the quotes of a string. Each line end in the string ends a line, so a change stays where it is. */
export function continued(escaped: string): string {
  const lines = escaped.match(/(?:[^\\]|\\[^n])*\\n|.+/g)!
    .flatMap((line) => filled(line.match(/\\u.{4}|\\.|./g)!, STRING_WIDTH));
  return ["", ...lines, ""].join("\\\n");
}

/** A type, broken between its members. The lines after the first are indented. */
export function brokenType(text: string): string[] {
  return filled(text.split(/(?<=;)(?= )/), WIDTH);
}

/** Text for several comments, none of which may end in a blank. */
export function inPieces(text: string): string[] {
  return filled(text.match(/ *[^ ]/g) ?? [], WIDTH);
}
