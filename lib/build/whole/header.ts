// The shell header of a whole build. With a warm cache it starts the runtime on
// the tree itself, and nothing reads the rest of OUT.
//
// The shell can test owners and times, but not modes. So it trusts only a mark of
// the user's own that has not expired: the launcher wrote that within the last
// day, after it had checked the cache. In any other case the launcher runs first,
// as a step of its own, and prints where the tree is.

import { MARK, nameOf } from "../../cache/names.ts";
import type { Runtime } from "../../project/runtimes.ts";
import {
  bunFlags,
  denoFlags,
  withoutConfig,
} from "../../shipped/whole/flags.ts";
import { BAIT, MACHINE, STARTING } from "../../shipped/whole/mark.ts";
import {
  FORKED,
  HOOKS,
  OUT_VARIABLE,
  PRELOAD,
  SCRIPT_VARIABLE,
  type Start,
  UNPACK_VARIABLE,
} from "../../shipped/whole/plan.ts";
import { denoWords, headerOf, ownFlags, quoted } from "../header.ts";

/** Stands for the tree's folder until the words are quoted. */
const TREE = "\0";

export function wholeHeader(
  runtimes: Runtime[],
  start: Start,
  source: string,
): string[] {
  const copy = nameOf(start.key, "copy");
  const isWarm = [
    '[ -O "$inlay_cache" ] && [ -O "$inlay_copy" ] && [ ! -h "$inlay_copy" ] && [ -O "$inlay_copy/files" ]',
    `[ -s "$inlay_copy/list" ] && [ -e "$inlay_copy/${BAIT}" ] && [ ! -e "$inlay_copy/${STARTING}" ] && [ -e ${
      inShell(`${TREE}/${start.main}`).replace(
        "$inlay_tree",
        "$inlay_copy/files",
      )
    } ]`,
    `[ -O "$inlay_copy/${MARK}" ] && read -r inlay_line <"$inlay_copy/${MARK}" && [ "\${inlay_line%% *}" = whole ]`,
    `true >"$inlay_copy/now" && [ "$inlay_copy/${MARK}" -nt "$inlay_copy/now" ]`,
    // Each kind of machine unpacks its own packages.
    ...start.only
      ? [
        `read -r inlay_line <"$inlay_copy/${MACHINE}" && [ "$inlay_line" = "$inlay_machine" ]`,
      ]
      : [],
  ].join(" && ");
  const places = [
    '"${INLAY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/inlay}"',
    '"${INLAY_CACHE:-$HOME/Library/Caches/inlay}"',
  ];
  const unpack =
    `if [ $inlay_runtime = deno ]; then set -- run -A --no-config --ext=mjs; else set --; fi; ${UNPACK_VARIABLE}=1 exec $inlay_runtime "$@" "$INLAY_SCRIPT" </dev/null`;
  const steps = [
    ...start.only
      ? [
        'inlay_machine="$(command -v $inlay_runtime) $(uname -sm 2>/dev/null)"',
      ]
      : [],
    `inlay_warm() { inlay_cache=$1 inlay_copy=$1/${copy}; ${isWarm}; }`,
    'inlay_temporary() { for inlay_each in "${TMPDIR:-/tmp}"/inlay-[0-9]*; do [ ! -h "$inlay_each" ] && inlay_warm "$inlay_each" && return; done; }',
    `if { ${
      places.map((each) => `inlay_warm ${each}`).join(" || ")
    } || inlay_temporary; } 2>/dev/null` +
    '; then inlay_tree=$(CDPATH= cd -P -- "$inlay_copy/files" && pwd) || exit' +
    `; else inlay_tree=$(${unpack}) || exit` +
    (start.only
      ? `; { echo "$inlay_machine" >"$inlay_tree/../${MACHINE}"; } 2>/dev/null; fi`
      : "; fi"),
    ...start.usesInlay
      ? [`export ${OUT_VARIABLE}="${start.key}:$INLAY_SCRIPT"`]
      : [],
  ];
  return headerOf(
    runtimes,
    steps,
    (runtime) => startOf(runtime, start, source),
  );
}

function startOf(runtime: Runtime, start: Start, source: string): string {
  const main = inShell(`${TREE}/${start.main}`);
  const hasHooks =
    { deno: start.denoNeedsHooks, bun: false, node: start.needsHooks }[runtime];
  const own = runtime === "deno"
    ? withoutConfig(denoWords(source))
    : ownFlags(source, runtime) ?? [];
  const flags = {
    deno: denoFlags(TREE),
    bun: bunFlags(TREE, start),
    node: [`--require=${TREE}/${PRELOAD}.cjs`],
  }[runtime];
  const hasAll = own.some((word) =>
    /^(--allow-all|-[A-Z]*A[A-Z]*)$/.test(word)
  );
  return [
    ...runtime === "deno" && hasAll
      ? [`{ true >"$inlay_tree/../${STARTING}"; } 2>/dev/null;`]
      : [],
    ...hasHooks ? [`${FORKED}=${main}`] : [],
    "exec",
    quoted([runtime, ...own]),
    ...runtime === "deno" && !hasAll ? leaveFor(own, start) : [],
    ...flags.map(inShell),
    hasHooks ? inShell(`${TREE}/${HOOKS}`) : main,
    '"$@"',
  ].join(" ");
}

/** What Deno needs besides the script's own flags: to read the tree, and for Inlay to find and read OUT. */
function leaveFor(own: string[], { usesInlay }: Start): string[] {
  const has = (name: string, letter: string) =>
    own.some((word) =>
      word === `--allow-${name}` ||
      new RegExp(`^-[A-Z]*${letter}[A-Z]*$`).test(word)
    );
  const paths = ["${inlay_tree%/files}", ...usesInlay ? ["$INLAY_SCRIPT"] : []];
  return [
    ...has("read", "R") ? [] : paths.map((path) => `"--allow-read=${path}"`),
    ...has("env", "E")
      ? []
      : [`--allow-env=${[SCRIPT_VARIABLE, OUT_VARIABLE, FORKED]}`],
  ];
}

function inShell(word: string): string {
  return word.split(TREE).map((part) => part && quoted([part])).join(
    '"$inlay_tree"',
  );
}
