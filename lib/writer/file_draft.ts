// The changes that wait to be saved in the files of overrides.

import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import type { Chain } from "../chain/chain.ts";
import { InlayError, ioError, printable } from "../error.ts";
import { readIfThere, sameFile } from "./snapshot.ts";
import { takeTurn } from "./turn.ts";
import { afterChanges, type Change, ChangeFailure } from "./update.ts";

/** What is to become of one file: first its new content, or its removal, and then updates. */
interface Plan {
  name: string;
  content?: Uint8Array | null;
  executable?: boolean;
  updates: Change[];
}

export class FileDraft {
  readonly #plans = new Map<string, Plan>();
  /** The checksum of each file when the edit began, or last saved it. */
  readonly #bases = new Map<string, string | undefined>();

  constructor(readonly chain: Chain) {}

  /** Notes what a file has, so that a later change by someone else shows. */
  know(file: string, bytes?: Uint8Array): void {
    this.#bases.set(file, checksumOf(bytes));
  }

  wasThere(file: string): boolean {
    return this.#bases.get(file) !== undefined;
  }

  /** Null removes the file. */
  set(
    file: string,
    name: string,
    content: Uint8Array | null,
    executable = this.#plans.get(file)?.executable,
  ): void {
    this.#plans.set(file, {
      name,
      content,
      executable: content ? executable : undefined,
      updates: [],
    });
  }

  update(file: string, name: string, change: Change): void {
    const plan = this.#plans.get(file) ?? { name, updates: [] };
    this.#plans.set(file, { ...plan, updates: [...plan.updates, change] });
  }

  forget(file: string): void {
    this.#plans.delete(file);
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
        const isDue = !sameFile(content, current) || !!plan.executable;
        try {
          if (isDue && !content) rmSync(file);
          else if (isDue && !replace(content!, plan.executable)) {
            throw conflictOn(file);
          }
        } catch (error) {
          throw ioError("save", file, error);
        }
        this.know(file, content);
        return isDue;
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
    const { name, content, updates } = plan;
    const start = content === undefined ? current : content ?? undefined;
    const collides = content === undefined
      ? !current
      : checksumOf(current) !== this.#bases.get(file) &&
        !sameFile(current, start);
    if (collides) throw conflictOn(file);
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

function checksumOf(bytes?: Uint8Array): string | undefined {
  return bytes && createHash("sha256").update(bytes).digest("hex");
}

export function conflictOn(file: string): InlayError {
  const message =
    `Cannot save ${file}: it changed meanwhile. Open it again and repeat the change.`;
  return new InlayError("CONFLICT", printable(message), { file });
}
