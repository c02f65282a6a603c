// A script keeps the line ends that it was saved with.

/** The line end that a text uses first. */
export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

export function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}
