// What differs between a tape with a name and one without.

import { quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { closest } from "../files/missing.ts";
import { redacted } from "./catch/capture.ts";
import type { Outgoing } from "./request.ts";
import { plainKey } from "./match/key.ts";
import { asWord, isShort, Mask, spellings } from "./mask/mask.ts";
import type { Recording } from "./store/message.ts";
import type { RecordOptions } from "./options.ts";

/** A request, as a tape knows it. */
export interface Key {
  /** The name of its first recording. */
  name: string;
  /** Its body, as that recording tells it. */
  body?: string;
}

export interface Rules {
  /** How the names of the tape's own entries start. A tape with no name owns none. */
  prefix?: string;
  keyOf(outgoing: Outgoing, mask: Mask): Promise<Key>;
  /** A recording as it may be stored. */
  redact(recording: Recording, outgoing: Outgoing, key: Key): Recording;
  /** Lines that point from a key to the nearest recording. */
  nearest(key: Key, files: AnyFiles): string[];
}

/**
 * The mask to store with, and then the others that a recording's key may have
 * been made with. A short string of `redact` is often a stand-in such as
 * "test": it was not there when the recording was made, or it was masked even
 * inside other words.
 */
export function masksOf({ redact = [], notSecret }: RecordOptions): Mask[] {
  const secrets = redact.filter((secret): secret is string => !!secret);
  const long = secrets.filter((secret) => !isShort(secret)).map(spellings);
  const short = secrets.filter(isShort);
  const choices = short.length > 0
    ? [short.map(asWord), short.map(spellings), []]
    : [[]];
  return choices.map((patterns) => new Mask([...long, ...patterns], notSecret));
}

export function plainRules(options: RecordOptions, mask: Mask): Rules {
  return {
    keyOf: async (outgoing, mask) => ({
      name: await plainKey(outgoing, options, mask),
    }),
    redact: (recording, outgoing) =>
      redacted(recording, outgoing, mask, options),
    nearest(key, files) {
      const recordings = files.names().filter((name) =>
        /^\S+ https?:/i.test(name)
      );
      return closest(key.name, recordings, Infinity).slice(0, 1).map((name) =>
        pointAt(name, files)
      );
    },
  };
}

export function pointAt(name: string, files: AnyFiles): string {
  return `The nearest is ${quote(name)}, at line ${files.locate(name).line}.`;
}
