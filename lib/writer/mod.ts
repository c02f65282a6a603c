/**
 * Puts files into a script, so that it gives back the same bytes.
 *
 * @module
 */

import { Chain } from "../chain/chain.ts";
import { InlayError } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { LOADED, type Loaded, type ShowsStored } from "../files/stored.ts";
import type { Layout } from "../format/layout.ts";
import type { ScriptLocation } from "../platform/script.ts";
import type { Format, Plugin } from "../plugin/contract.ts";
import { Draft } from "./draft.ts";
import { attempt, storeError, type StoreOptions } from "./entry.ts";
import { OverriddenDraft } from "./overridden.ts";
import type { Change } from "./update.ts";

export type { StoreOptions };

/** Options of {@linkcode edit}. */
export interface EditOptions {
  /** The plugins that the script reads with, in the same order. */
  plugins?: readonly Plugin[];
}

/** A script that is open for editing. Nothing is written until `save`. */
export interface Script {
  /**
   * Changes an entry's value, and keeps the rest of its text. `change` is
   * called at `save`, with the value that the file then has: undefined if there
   * is no such entry. So no other process's update is lost.
   */
  // deno-lint-ignore no-explicit-any -- only the caller knows what it keeps
  update<Value = any>(name: string, change: (value: Value) => unknown): this;
  /** Writes a whole entry from a value, without its old comments: the inverse of `get`. */
  set(name: string, value: unknown, options?: StoreOptions): this;
  /** Stores a string or bytes as they are. */
  setRaw(
    name: string,
    content: string | Uint8Array,
    options?: StoreOptions,
  ): this;
  /** Adds a write step. These run in the order added, before the plugins' own. */
  addFormat(
    extension: string | readonly string[],
    // deno-lint-ignore no-explicit-any -- only the caller knows what it sets
    write: (value: any, name: string) => unknown,
  ): this;
  /** Removes an entry, if it is there. */
  delete(name: string): this;
  /** Removes every entry. The unnamed text stays. */
  clear(): this;
  /** The section as `save` would leave it. */
  render(): string;
  /** Replaces the file atomically, unless there is nothing to change. */
  save(): Promise<{ changed: boolean }>;
}

/**
 * Opens a script for editing. The file may be new, or have no section yet.
 * Given what `load` gave, it uses the same plugins, and writes each entry where
 * it is read from: to its override's file if it has one, and else to the script.
 *
 * @example
 * ```ts
 * import { json } from "inlay";
 * import { edit } from "inlay/writer";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const script = await edit("new_tool.ts", { plugins: [json()] });
 * script.set("config.json", { port: 8080 });
 * assertStringIncludes(script.render(), '@@ config.json\n{\n  "port": 8080\n}\n');
 * // await script.save();
 * ```
 */
export async function edit(
  from: ScriptLocation | AnyFiles,
  options: EditOptions = {},
): Promise<Script> {
  const loaded = loadedOf(from);
  const draft = await Draft.open(
    (loaded?.path ?? loaded?.from ?? from) as ScriptLocation,
    options.plugins ?? loaded?.options.plugins,
  );
  const target = loaded?.options.preferFilesystem
    ? new OverriddenDraft(draft, from as AnyFiles, loaded)
    : draft;
  const own = new Chain();
  const script: Script = {
    update(name, change) {
      if (typeof change !== "function") {
        throw storeError(
          name,
          "update takes a function from the old value to the new; to give the value itself, use set",
        );
      }
      const formats = own.formatsFor(name);
      const step: Change = (old) => {
        const value = (change as Change)(old);
        return value === undefined || value instanceof Promise
          ? value
          : written(name, value, formats);
      };
      target.update(name, step);
      return script;
    },
    set(name, value, options) {
      const formats = [
        ...own.formatsFor(name),
        ...draft.chain.formatsFor(name).reverse(),
      ];
      return script.setRaw(
        name,
        written(name, value, formats) as string,
        options,
      );
    },
    setRaw(name, content, options) {
      target.set(name, content, options);
      return script;
    },
    addFormat(extension, write) {
      own.addFormat(extension, { write });
      return script;
    },
    delete(name) {
      target.delete(name);
      return script;
    },
    clear() {
      target.clear();
      return script;
    },
    render: () => sectionText(draft.preview()),
    save: async () => ({ changed: await target.save() }),
  };
  return script;
}

/** Undefined for the location of a script. */
function loadedOf(from: object | string): Loaded | undefined {
  if (typeof Object(from).names !== "function") return undefined;
  const loaded = (from as ShowsStored)[LOADED];
  const refusal = (why: string) =>
    new InlayError("INVALID_ARGUMENT", `Cannot edit these files: ${why}`);
  if (!loaded) {
    throw refusal(
      "they come from several scripts, or from an older Inlay; pass what load gave for one script",
    );
  }
  if (Object(loaded.from).source !== undefined) {
    throw refusal("they were loaded from text; pass the path of the script");
  }
  if (loaded.options.header) {
    throw refusal(
      "they were loaded with header, and the writer knows only @@ headers",
    );
  }
  return loaded;
}

function written(name: string, value: unknown, formats: Format[]): unknown {
  for (const format of formats) {
    if (format.write) value = attempt(name, () => format.write!(value, name));
  }
  return value;
}

function sectionText({ source, sections }: Layout): string {
  return sections.map(({ unnamed: { start }, end }) => {
    const text = source.text(start, end);
    const closer = /^[ \t]*\*\/(\r?\n)?/.exec(
      source.text(end, source.nextLine(end)),
    );
    return closer ? text + closer[0] + (closer[1] ? "" : "\n") : text;
  }).join("");
}
