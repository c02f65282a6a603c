// The hooks of `node:module`, as far as Inlay uses them.

export interface Context {
  conditions: string[];
  parentURL?: string;
  importAttributes?: { type?: string };
}

export interface Resolved {
  url: string;
  shortCircuit?: boolean;
}

export interface Loaded {
  format: string;
  source?: string;
  shortCircuit?: boolean;
}

/** Takes a specifier or a URL. It answers, or leaves that to the next hook. */
export type Hook<Result> = (
  subject: string,
  context: Context,
  next: (subject: string, context: Context) => Result,
) => Result;

export interface Hooks {
  resolve: Hook<Resolved>;
  load: Hook<Loaded>;
}
