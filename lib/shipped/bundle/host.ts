// What the modules in a bundle have for a runtime: their scopes, `require`,
// built-in modules and externals. It is compressed with them.

import type * as NodeModule from "node:module";
import type * as NodeUrl from "node:url";
import { carry } from "../../platform/carry.ts";
import { pathOfUrl, paths } from "../../platform/disk.ts";
import { builtin } from "../../platform/runtime.ts";
import { builtSources } from "../../platform/script.ts";
import { localOnly } from "./local.ts";
import type { Exports, Launch } from "./start.ts";

/** What the build found out. Modules are known by their ids; see `bundled.ts`. */
export interface Manifest {
  /** The modules that have a section, in the order of the sections. */
  sections: string[];
  /** The text of each package.json that some module reads. */
  carried: Record<string, string>;
}

/** What the script imports, as the bundle's entry point gives it. */
interface Offer {
  modules: Record<string, () => unknown>;
  required: Record<string, () => unknown>;
  live: Exports;
}

interface ModuleScope {
  meta: object;
  require: NodeJS.Require;
  /** Keeps Bun from downloading what a `require` of the module's own asks for. */
  local(specifier: string): string;
  import(specifier: string, options?: ImportCallOptions): Promise<Exports>;
}

export interface Host {
  offer?: Offer;
  /** Called before any module runs, since one in a cycle may call into the script. */
  take(offer: Offer): void;
  scope(id: string): ModuleScope;
  /** Where a carried file seems to be, as a URL, a path or a URL's text. */
  carried(id: string, form: "url" | "path" | "href"): URL | string;
  builtin(id: string): unknown;
  externals: Record<string, Exports>;
  fetchExternal(specifier: string): Promise<void>;
}

export function hostOf({ main, section }: Launch, manifest: Manifest): Host {
  const own = main.meta.url;
  const encoded = (id: string) =>
    id.split("/").map(encodeURIComponent).join("/").replaceAll("%40", "@");
  // Packages seem to lie in a folder that does not exist, so that a file beside them is ENOENT.
  const inside = (id: string) =>
    new URL(
      `${own.replace(/[?#].*/, "")}.modules/${
        encoded(id.replaceAll("../", "__/"))
      }`,
    );
  function urlOf(id: string): URL {
    if (/^https?:/.test(id)) return new URL(id);
    const beside = new URL(encoded(id), own);
    // No module may pass for the script, even one that has its name.
    const isOwn =
      decodeURI(beside.pathname) === decodeURI(new URL(own).pathname);
    return id.startsWith("node_modules/") || isOwn ? inside(id) : beside;
  }
  const pathOf = (url: URL) =>
    url.protocol === "file:" ? pathOfUrl(url) : url.pathname;

  function scopeAt(url: URL): ModuleScope {
    const local = (specifier: string) =>
      specifier in main.externals
        ? specifier
        : localOnly(specifier, own) as string;
    const absolute = (specifier: string) =>
      /^\.\.?\//.test(specifier)
        ? new URL(specifier, url).href
        : local(specifier);
    let real: NodeJS.Require | undefined;
    const loaded = () =>
      real ??= builtin<typeof NodeModule>("node:module").createRequire(url);
    return {
      meta: {
        url: url.href,
        main: false,
        get filename() {
          return pathOf(url);
        },
        get dirname() {
          return paths().dirname(pathOf(url));
        },
        get path() {
          return pathOf(url);
        },
        get dir() {
          return paths().dirname(pathOf(url));
        },
        get env() {
          return Reflect.get(main.meta, "env");
        },
        resolve: (specifier: string) => main.meta.resolve(absolute(specifier)),
      },
      local,
      import: (specifier, options) =>
        main.import(absolute(String(specifier)), options),
      require: new Proxy((() => {}) as unknown as NodeJS.Require, {
        apply: (_, __, [id]) => builtin(id) ?? loaded()(local(id)),
        get(_, key) {
          if (key === "resolve") {
            return (id: string, options?: object) =>
              loaded().resolve(local(id), options);
          }
          return key === "main" ? undefined : Reflect.get(loaded(), key);
        },
      }),
    };
  }

  for (const [index, id] of manifest.sections.entries()) {
    builtSources().set(urlOf(id).href, () => section(index));
  }
  const files = Object.entries(manifest.carried);
  if (files.length > 0) {
    carry(new Map(files.map(([id, text]) => [pathOf(inside(id)), text])));
  }

  const scopes: Record<string, ModuleScope> = {};
  const host: Host = {
    take(offer) {
      host.offer = offer;
      Object.assign(main.call, {
        live: offer.live,
        require: (id: string) => offer.required[id](),
        carried: host.carried,
      });
    },
    scope: (id) => scopes[id] ??= scopeAt(urlOf(id)),
    carried(id, form) {
      if (form === "path") return pathOf(inside(id));
      const url = builtin<typeof NodeUrl>("node:url").pathToFileURL(
        pathOf(inside(id)),
      );
      return form === "url" ? url : url.href;
    },
    // For a built-in module that is missing, `require` throws the runtime's own error.
    builtin: (id) => builtin(id) ?? host.scope("").require(id),
    externals: {},
    async fetchExternal(specifier) {
      const module = await (main.externals[specifier]?.() ??
        host.scope("").import(specifier));
      const exports = host.externals[specifier] = { $default: module.default };
      for (const name of Object.keys(module)) {
        Object.defineProperty(exports, name, {
          get: () => module[name],
          enumerable: true,
        });
      }
    },
  };
  return host;
}
