import type { Place } from "../error.ts";

/** Facts about an entry. */
export interface Stat {
  /** Its name, in Unicode NFC. */
  name: string;
  /** The length of what `bytes` gives. */
  size: number;
  /** The line of its header in the script; 0 for a new file, which has none. */
  line: number;
  /** The attributes in its header. A link has those of its file too. */
  attributes: string[];
  /** For a symlink, its target. */
  link?: string;
  /** Whether the script or an override file answers for it now. */
  origin: "embedded" | "filesystem";
}

/** An entry as the script holds it. */
export interface Embedded {
  /** Its content, which the caller may change. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The attributes in its header. */
  attributes: string[];
}

/** Options of {@linkcode Files.extract}. */
export interface ExtractOptions<Name extends string = string> {
  /** Replace files that differ. By default they are an error. */
  overwrite?: boolean;
  /** Extract only the names that match a glob, or one of several. */
  only?: string | readonly string[];
  /** Leave out the names that match a glob, or one of several. */
  exclude?: string | readonly string[];
  /** Extract only this folder of entries, with its name taken off their paths. */
  root?: string;
  /** Gives the path to write to, from the one that is left once `root` is off. */
  rename?(path: string): string;
  /** Gives the content to write, from the entry's name and bytes. Undefined leaves it. */
  transform?(
    name: Name,
    bytes: Uint8Array<ArrayBuffer>,
  ): string | Uint8Array | undefined | void;
  /**
   * Gives the text to write, for entries that are text, before `transform`. It
   * is written in the entry's own encoding, with its byte-order mark.
   */
  transformText?(name: Name, text: string): string | undefined | void;
  /** Gives the mode of a file, such as `0o600`, from its final path. Undefined leaves the usual one. */
  mode?(path: string): number | undefined | void;
  /** Leave files that differ as they are, and list them as `kept`. */
  keep?: boolean;
  /** Write the entries as `get` shows them: with overrides, and with the files that `newFiles` adds. */
  overrides?: boolean;
  /** Check and list everything, but write nothing. */
  dryRun?: boolean;
}

/** The paths, below the directory, that {@linkcode Files.extract} dealt with. */
export interface ExtractResult {
  /** Files that were created or changed. */
  written: string[];
  /** Files that were already right. */
  unchanged: string[];
  /** With the option `keep`: files that differ, and were left. */
  kept?: string[];
}

/**
 * `Yes` if `inlay types` wrote `Entries`, else `No`. It marks its types with
 * the empty name, which no entry can have.
 *
 * @internal
 */
export type IfGenerated<Entries, Yes, No> = keyof Entries extends string
  ? Entries extends { "": never } ? Yes : No
  : No;

/**
 * The names in a type from `inlay types`; for any other type, `string`.
 *
 * It is a property, so that code which is generic in `Entries` may pass any
 * string. It infers the names, so that `Files` stays covariant.
 */
export type EntryName<Entries> = IfGenerated<
  Entries,
  { name: keyof Entries extends infer Name ? Name & string : never },
  { name: string }
>["name"];

/**
 * The folders that a name is in, with and without their last slash.
 *
 * @internal
 */
export type FoldersOf<Name> = Name extends `${infer Top}/${infer Rest}`
  ? Top | `${Top}/` | `${Top}/${FoldersOf<Rest>}`
  : never;

/**
 * {@linkcode EntryName}, and the folders of those names.
 *
 * @internal
 */
export type PathName<Entries> = IfGenerated<
  Entries,
  {
    name: keyof Entries extends infer Name ? Name & string | FoldersOf<Name>
      : never;
  },
  { name: string }
>["name"];

/**
 * The files that a script carries. `Entries` types `get` and `all` and, if
 * `inlay types` wrote it, the names that every method takes.
 */
export interface Files<Entries = Record<string, unknown>> {
  /** An entry through the formats; undefined if there is no such entry. */
  get<Name extends keyof Entries & string>(name: Name): Entries[Name];
  /** Every entry through the formats, in an object with no prototype. */
  all(): Entries;
  /** An entry's text, without formats. With no name, the unnamed text. */
  text(name?: EntryName<Entries>): string;
  /** An entry's exact bytes, which the caller may change. */
  bytes(name: EntryName<Entries>): Uint8Array<ArrayBuffer>;
  /** The lines of {@linkcode Files.text}, without their ends. */
  lines(name?: EntryName<Entries>): Generator<string, void>;
  /** Whether there is an entry of this name. */
  has:
    & IfGenerated<
      Entries,
      (name: string) => name is EntryName<Entries>,
      unknown
    >
    & ((name: string) => boolean);
  /** The names in the script's order: all, or those that match a glob. */
  names(glob?: string): EntryName<Entries>[];
  /** Facts about an entry. */
  stat(name: EntryName<Entries>): Stat;
  /** Where a line of an entry stands, for messages. With no line, where it starts. */
  locate(name: EntryName<Entries>, line?: number): Place;
  /**
   * An entry as the script holds it, whatever overrides it. If `keep` is its
   * first encoding, that stays applied: `{ keep: "gzip" }` gives gzip data.
   */
  embedded(name: EntryName<Entries>, options?: { keep?: string }): Embedded;
  /** Adds a format after those of the plugins. */
  addFormat(
    extension: string | readonly string[],
    // deno-lint-ignore no-explicit-any -- only the caller knows what comes before
    read: (value: any, name: string) => unknown,
  ): this;
  /**
   * The absolute path of an entry, of a folder of entries or, with no name, of
   * them all. What it leads to is a read-only copy in the user's cache.
   */
  path(name?: PathName<Entries>): Promise<string>;
  /** Writes the embedded entries under a directory, or refuses and writes none. */
  extract(
    dir?: string | URL,
    options?: ExtractOptions<EntryName<Entries>>,
  ): Promise<ExtractResult>;
}

/** {@linkcode Files} with entries of any type. */
// deno-lint-ignore no-explicit-any
export type AnyFiles = Files<any>;
