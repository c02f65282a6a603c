// What importing `inlay/record` does: it puts a relay in place of `fetch`, so
// that a client which saves that still reaches the tape that is open later. A
// packed script holds this file as an import of its own, so it imports nothing.

export interface Relay {
  fetch: typeof fetch;
  native: typeof fetch;
  /** Each gives the response, if a tape of its copy of Inlay takes the request. */
  routes:
    ((...call: Parameters<typeof fetch>) => Promise<Response> | undefined)[];
}

function install(): Relay {
  const native = globalThis.fetch;
  const routes: Relay["routes"] = [];
  const fetch = globalThis.fetch = new Proxy(native, {
    apply(_target, _self, [input, init]) {
      for (const route of routes) {
        const response = route(input, init);
        if (response) return response;
      }
      return native(input, init);
    },
  });
  return { fetch, native, routes };
}

const shared = globalThis as unknown as Record<symbol, Relay>;

export const relay: Relay = shared[Symbol.for("inlay.relay")] ??= install();
