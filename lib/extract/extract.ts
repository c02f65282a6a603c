import { InlayError, ioError, printable, quote } from "../error.ts";
import type { ExtractOptions, ExtractResult, Files } from "../files/files.ts";
import { asShown } from "../files/shown.ts";
import { sameBytes } from "../format/text.ts";
import { fs, pathOfUrl, paths } from "../platform/disk.ts";
import { isWindows } from "../platform/runtime.ts";
import { isCopy, targetOnDisk } from "./links.ts";
import { placeAll, rootSpot, type Spot } from "./place.ts";
import { type Content, contentOf, type Item, select } from "./select.ts";
import { Stage } from "./stage.ts";

/** What becomes of a path. */
type Outcome = keyof ExtractResult | "differs";

const DIFFERS = "exists and differs; to replace it, pass { overwrite: true }";

/**
 * `Files.extract`, for any `Files`. It holds one entry at a time. `onStep`
 * hears of each step of the work.
 */
export function extract(
  given: Files,
  dir: string | URL = ".",
  options: ExtractOptions = {},
  onStep: (done: number, total: number) => void = () => {},
): ExtractResult {
  const { keep, overwrite, dryRun } = options;
  const files = options.overrides ? asShown(given) : given;
  const where = dir instanceof URL ? pathOfUrl(dir) : dir || ".";
  if (keep && overwrite) {
    throw new InlayError(
      "INVALID_ARGUMENT",
      "Cannot extract: pass keep or overwrite, not both",
    );
  }
  /** Only the disk's failures are wrapped, and not what a caller's function throws. */
  function onDisk<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw ioError("extract to", where, error);
    }
  }

  const items = select(files, options);
  const root = onDisk(() => rootSpot(paths().resolve(where)));
  const spots = onDisk(() => placeAll(root, items, keep));
  const stage = new Stage(root.path);
  const result = {
    written: [] as string[],
    unchanged: [] as string[],
    kept: [] as string[],
  };
  const refusals: [Item, string][] = [];
  let isDoomed = spots.some((spot) => typeof spot === "string");

  /** Stages an item if it must be written. Gives why it is refused, if it is. */
  function take(item: Item, spot: Spot): string | undefined {
    const { path, link } = item;
    const isFolder = path.endsWith("/");
    if (link !== undefined) {
      const outcome = onDisk(() => outcomeOfLink(spot, link, options));
      if (outcome === "written" && spot.stats?.isDirectory()) {
        return `is a link, and ${spot.path} is a folder; remove that`;
      }
      return settle(path, outcome, () => stage.addLink(spot, link, isFolder));
    }
    const content = contentOf(files, item, options);
    if (!content) return;
    if (isFolder && content.bytes.length > 0) {
      return "ends in a slash, but has content";
    }
    const outcome = onDisk(() => outcomeAt(spot, content, options));
    if (spot.through && (outcome === "written" || outcome === "differs")) {
      return `would change ${spot.path}, by way of the link ${spot.through}; remove that link`;
    }
    return settle(
      path,
      outcome,
      () => isFolder ? stage.addFolder(spot) : stage.addFile(spot, content),
    );
  }

  function settle(
    path: string,
    outcome: Outcome,
    write: () => void,
  ): string | undefined {
    if (outcome === "differs") return DIFFERS;
    result[outcome].push(path);
    if (outcome === "written" && !dryRun && !isDoomed) onDisk(write);
  }

  try {
    for (const [index, item] of items.entries()) {
      const spot = spots[index];
      const why = typeof spot === "string" ? spot : take(item, spot);
      if (why) {
        refusals.push([item, why]);
        isDoomed = true;
      }
      onStep(index + 1, items.length);
    }
    if (isDoomed) throw refusal(where, refusals);
    if (items.length > 0 && Object.values(result).flat().length === 0) {
      throw refusal(where, [[
        items[0],
        "is a file with no entry, as are any others; to write those, pass { overrides: true }",
      ]]);
    }
    onDisk(() => stage.commit());
  } finally {
    onDisk(() => stage.discard());
  }
  const { written, unchanged } = result;
  return keep ? result : { written, unchanged };
}

function outcomeAt(
  { path, stats }: Spot,
  { bytes, executable, mode }: Content,
  { keep, overwrite }: ExtractOptions,
): Outcome {
  if (!stats) return "written";
  if (stats.isDirectory()) return "unchanged";
  const isSame = stats.size === bytes.length &&
    sameBytes(fs().readFileSync(path), bytes);
  const lacksMode = mode === undefined
    ? executable && !(stats.mode & 0o100)
    : overwrite && (stats.mode & 0o7777) !== mode;
  if (isSame && (!lacksMode || isWindows())) return "unchanged";
  if (keep) return "kept";
  return isSame || overwrite ? "written" : "differs";
}

function outcomeOfLink(
  { path, stats, destination }: Spot,
  target: string,
  { keep, overwrite }: ExtractOptions,
): Outcome {
  if (!stats) return "written";
  const isSame = stats.isSymbolicLink()
    ? targetOnDisk(path).normalize() === target
    : isWindows() && isCopy(path, destination);
  if (isSame) return "unchanged";
  if (keep) return "kept";
  return overwrite || stats.isDirectory() ? "written" : "differs";
}

function refusal(where: string, refusals: [Item, string][]): InlayError {
  const lines = refusals.map(([{ name, path }, why]) =>
    `  ${quote(name)}${path === name ? "" : `, as ${quote(path)},`} ${why}`
  );
  const message = [
    `Cannot extract to ${where}, so nothing was written:`,
    ...lines,
  ];
  return new InlayError("EXTRACT_REFUSED", message.map(printable).join("\n"), {
    entry: refusals[0][0].name,
  });
}
