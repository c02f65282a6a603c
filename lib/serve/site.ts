// The entries under the root, each made ready to send when first asked for.

import { InlayError, printable, quote } from "../error.ts";
import type { AnyFiles } from "../files/files.ts";
import { foldersOf, prefixOf } from "../files/folder.ts";
import { matcher } from "../files/glob.ts";
import { notFound, suggestion } from "../files/missing.ts";
import { storedOf, targetIn } from "../files/stored.ts";
import { follow } from "../format/link.ts";
import { type Asset, assetOf } from "./asset.ts";
import type { ServeOptions } from "./options.ts";

/** Its names are relative to the root. */
export interface Site {
  has(name: string): boolean;
  /** `standsIn` if it answers for a path that is not its own. */
  asset(name: string, standsIn?: boolean): Asset | Promise<Asset>;
  /** Gives an embedded entry's asset at once for as long as no file overrides it. */
  shortcut(name: string): (() => Asset | undefined) | undefined;
  /** The name that an option gives, which must be an entry's. */
  page(option: "fallback" | "notFound"): string | undefined;
}

const FOREVER = "public, max-age=31536000, immutable";

export function openSite(files: AnyFiles, options: ServeOptions): Site {
  if (typeof options?.root !== "string") {
    throw new InlayError(
      "INVALID_ARGUMENT",
      'Cannot serve without a root: pass the folder of entries that is public, as in { root: "public" }',
    );
  }
  const root = prefixOf(options.root);
  const list = () =>
    files.names().filter((name) => name.startsWith(root)).map((name) =>
      name.slice(root.length)
    );
  const everyName = new Set(files.names());
  let listed = new Set(list());
  const isLabel = listed.size === 0 &&
    files.names().some((name) => files.has(root + name));
  if (root && listed.size === 0 && !isLabel) {
    const hint = suggestion(root.slice(0, -1), foldersOf(files.names()));
    console.warn(
      printable(
        `inlay: serve has no entry under the root ${
          quote(options.root)
        }; ${hint}`,
      ),
    );
  }

  // A part of `combine` may be called like the root. Its label then must not
  // open a second way in, so listed names, where there are any, are the only ones.
  function has(name: string): boolean {
    if (!files.has(root + name)) return false;
    if (isLabel || listed.has(name) || isBehindLink(root + name)) return true;
    listed = new Set(list()); // It may be a new file.
    return listed.has(name);
  }

  /** A name through a link to a folder is not listed, but the one that it leads to is. */
  function isBehindLink(name: string): boolean {
    const targetAt = (path: string) => {
      const link = [path, path + "/"].find((each) => everyName.has(each));
      return link && targetIn(files, link);
    };
    const end = follow(name, targetAt);
    return typeof end === "string" && end !== name && everyName.has(end);
  }

  const isImmutable = matcher(options.immutable ?? [], has);

  function prepare(
    name: string,
    isEmbedded: boolean,
    standsIn: boolean,
  ): Promise<Asset> {
    const extra = toHeaders(options.headers?.(name));
    if (options.immutable !== undefined && !extra.has("cache-control")) {
      const lasts = isEmbedded && !standsIn && isImmutable(name);
      extra.set("cache-control", lasts ? FOREVER : "no-cache");
    }
    if (standsIn && options.fallback !== undefined) {
      extra.append("vary", "accept");
    }
    return assetOf(files, root + name, isEmbedded, extra);
  }

  const own = new Map<string, Asset | Promise<Asset>>();
  const standIns = new Map<string, Asset | Promise<Asset>>();

  return {
    has,
    asset(name, standsIn = false) {
      if (files.stat(root + name).origin !== "embedded") {
        return prepare(name, false, standsIn);
      }
      const ready = standsIn ? standIns : own;
      if (!ready.has(name)) {
        const asset = prepare(name, true, standsIn);
        ready.set(name, asset);
        asset.then((asset) => ready.set(name, asset), () => ready.delete(name));
      }
      return ready.get(name)!;
    },
    shortcut(name) {
      const asset = own.get(name);
      if (!asset || asset instanceof Promise) return undefined;
      const whole = root + name;
      // `stat` builds an object at every request, which only an override is worth.
      const isEmbedded = () =>
        storedOf(files, whole) || files.stat(whole).origin === "embedded";
      return () => isEmbedded() ? asset : undefined;
    },
    page(option) {
      const given = options[option];
      if (given === undefined) return undefined;
      const name = prefixOf(given).slice(0, -1);
      if (name.split("/").includes("..")) {
        throw new InlayError(
          "INVALID_ARGUMENT",
          `Cannot serve: ${option} ${
            quote(given)
          } leaves the root; move the entry under it`,
        );
      }
      if (has(name)) return name;
      throw notFound(
        name,
        `the root ${quote(options.root)}, for ${option}`,
        listed,
      );
    },
  };
}

function toHeaders(
  given: ReturnType<NonNullable<ServeOptions["headers"]>>,
): Headers {
  if (!given || Symbol.iterator in given) {
    return new Headers(given as HeadersInit ?? undefined);
  }
  return new Headers(
    Object.entries(given).filter(([, value]) => value !== undefined) as [
      string,
      string,
    ][],
  );
}
