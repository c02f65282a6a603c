// Five characters for four bytes, where base64 takes five and a third. The
// alphabet runs from "(" on, with "~" for the backslash, so that it needs no
// escapes in a string, and "!" for the star, at each of which the reader stops.

const FIRST = 40;

/** Pads the bytes with zeros to a multiple of four, and starts with how many. */
export function toBase85(bytes: Uint8Array): string {
  const padding = -bytes.length & 3;
  const padded = new Uint8Array(bytes.length + padding);
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  let text = String(padding);
  for (let at = 0; at < padded.length; at += 4) {
    const word = view.getUint32(at);
    for (let place = 4; place >= 0; place--) {
      text += String.fromCharCode(FIRST + Math.floor(word / 85 ** place) % 85);
    }
  }
  return text.replaceAll("\\", "~").replaceAll("*", "!");
}

export function fromBase85(text: string): Uint8Array<ArrayBuffer> {
  const digits = text.slice(1).replaceAll("~", "\\").replaceAll("!", "*");
  const view = new DataView(new ArrayBuffer(digits.length / 5 * 4));
  for (let at = 0; at < digits.length; at += 5) {
    let word = 0;
    for (let i = at; i < at + 5; i++) {
      word = word * 85 + digits.charCodeAt(i) - FIRST;
    }
    view.setUint32(at / 5 * 4, word);
  }
  return new Uint8Array(view.buffer, 0, view.byteLength - Number(text[0]));
}
