// For `edit(files)`: the changes to entries that are read from an override's file.

import { rmSync } from "node:fs";
import type { Chain } from "../chain/chain.ts";
import { InlayError, ioError, printable } from "../error.ts";
import type { Files } from "../files/files.ts";
import { isOverridden } from "../files/shown.ts";
import { checkedBytes } from "./entry.ts";
import { readIfThere, sameFile } from "./snapshot.ts";
import { takeTurn } from "./turn.ts";
import { afterChanges, type Change, ChangeFailure } from "./update.ts";

/** What is to become of one file: first its new content, or its removal, and then updates. */
interface Plan {
  name: string;
  content?: Uint8Array | null;
  executable?: boolean;
  updates: Change[];
  /** What it had when it was given new content. */
  base?: Uint8Array;
}

/** Each method but `save` gives false for an entry that the script itself answers for. */
export class OverrideDraft {
  readonly #plans = new Map<string, Plan>();

  constructor(readonly files: Files, readonly chain: Chain) {}

  #fileOf(name: string): string | undefined {
    const { files } = this;
    return files.has(name) && isOverridden(files, name)
      ? files.locate(name).file
      : undefined;
  }

  /** Null removes the file. */
  set(
    name: string,
    given: string | Uint8Array | null,
    executable?: boolean,
  ): boolean {
    const file = this.#fileOf(name);
    if (!file) return false;
    const content = given === null ? null : checkedBytes(name, given);
    this.#plans.set(file, {
      name,
      content,
      executable,
      updates: [],
      base: readIfThere(file),
    });
    return true;
  }

  update(name: string, change: Change): boolean {
    const file = this.#fileOf(name);
    if (!file) return false;
    const plan = this.#plans.get(file) ?? { name, updates: [] };
    this.#plans.set(file, { ...plan, updates: [...plan.updates, change] });
    return true;
  }

  /** Throws what a save would, so that no file is written if another cannot be. */
  check(): void {
    for (const [file, plan] of this.#plans) {
      this.#contentOf(file, plan, readIfThere(file));
    }
  }

  /** True if any file was changed. */
  async save(): Promise<boolean> {
    let isChanged = false;
    for (const [file, plan] of this.#plans) {
      isChanged = await takeTurn(file, (current, replace) => {
        const content = this.#contentOf(file, plan, current);
        if (sameFile(content, current) && !plan.executable) return false;
        try {
          if (!content) rmSync(file);
          else if (!replace(content, plan.executable)) throw conflict(file);
        } catch (error) {
          throw ioError("save", file, error);
        }
        return true;
      }) || isChanged;
      this.#plans.delete(file);
    }
    return isChanged;
  }

  #contentOf(
    file: string,
    plan: Plan,
    current?: Uint8Array,
  ): Uint8Array | undefined {
    const { name, content, updates, base } = plan;
    const start = content === undefined ? current : content ?? undefined;
    if (
      content !== undefined && !sameFile(current, base) &&
      !sameFile(current, start)
    ) throw conflict(file);
    try {
      return afterChanges(
        name,
        start,
        updates,
        this.chain,
        (line = 1) => ({ file, line }),
      );
    } catch (error) {
      throw error instanceof ChangeFailure ? error.cause : error;
    }
  }
}

function conflict(file: string): InlayError {
  const message =
    `Cannot save ${file}: it changed meanwhile. Open it again and repeat the change.`;
  return new InlayError("CONFLICT", printable(message), { file });
}
