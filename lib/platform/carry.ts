// Makes the usual ways of reading a file answer for files that a built script carries.

import { fs, pathOfUrl } from "./disk.ts";
import { bun, deno } from "./runtime.ts";

type Answer = (text: string, ...rest: unknown[]) => unknown;

/** `files` has the text of each, by a path at which no real file can be. */
export function carry(files: Map<string, string>): void {
  function textAt(path: unknown): string | undefined {
    const isUrl = path instanceof URL && path.protocol === "file:";
    return files.get(isUrl ? pathOfUrl(path) : path as string);
  }
  function wrap(
    holder: object | undefined,
    name: string,
    answer: Answer,
  ): void {
    const real = holder && Reflect.get(holder, name);
    if (!real) return;
    const wrapper = new Proxy(real, {
      apply(_, self, args) {
        const text = textAt(args[0]);
        return text === undefined
          ? Reflect.apply(real, self, args)
          : answer(text, ...args.slice(1));
      },
    });
    Reflect.set(holder, name, wrapper);
  }

  const content: Answer = (text, options) => {
    const encoding = typeof options === "string"
      ? options
      : Object(options).encoding;
    const bytes = globalThis.Buffer.from(text);
    return encoding ? bytes.toString(encoding) : bytes;
  };
  const stats: Answer = (text) => ({
    size: globalThis.Buffer.byteLength(text),
    isFile: () => true,
    isDirectory: () => false,
    isSymbolicLink: () => false,
  });
  for (
    const [name, answer] of Object.entries({
      readFile: content,
      stat: stats,
      lstat: stats,
      access() {},
    })
  ) {
    wrap(fs(), `${name}Sync`, answer);
    wrap(fs().promises, name, (...args) => Promise.resolve(answer(...args)));
    wrap(fs(), name, (text, ...rest) => {
      const callback = rest.pop() as (error: null, value: unknown) => void;
      queueMicrotask(() => callback(null, answer(text, ...rest)));
    });
  }
  wrap(fs(), "existsSync", () => true);
  wrap(deno, "readTextFileSync", String);
  wrap(deno, "readTextFile", (text) => Promise.resolve(text));
  wrap(bun, "file", (text) => new Blob([text]));
}
