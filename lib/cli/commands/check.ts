import { decodeEntry } from "../../chain/decode.ts";
import { type Finding, toFinding } from "../../check/finding.ts";
import { printable } from "../../error.ts";
import { targetOf } from "../../format/link.ts";
import { encodingsOf } from "../../format/read_entry.ts";
import { inspect } from "../check/inspect.ts";
import { type Command, flag, type Flags, repeatable } from "../command.ts";
import { openDraft, readAnyLayout } from "../open.ts";
import { count, print, say } from "../output/terminal.ts";
import { forCommand } from "../output/wording.ts";

export const command: Command = {
  usage: "SCRIPT... [--fix] [--exclude GLOB]",
  summary: "Find faults, and text that a formatter or bundler would change",
  arity: [1, Infinity],
  options: {
    fix: flag(
      "escape such text, so that tools leave it alone; its content stays the same",
    ),
    exclude: repeatable("do not parse entries that match"),
  },
  run,
};

async function run(scripts: string[], flags: Flags): Promise<number> {
  const exclude = flags.exclude as string[] ?? [];
  let failed = false;
  for (const script of scripts) {
    let findings = await findIn(script, exclude);
    if (flags.fix && findings.some(({ fixable }) => fixable)) {
      findings = await repair(script).then(
        () => findIn(script, exclude),
        (error) => [...findings, toFinding(error)],
      );
    }
    print(
      findings.map(({ override, line, message, isWarning }) =>
        `${override ?? script}:${line ?? 1}: ${isWarning ? "warning: " : ""}${
          forCommand(message)
        }`
      ),
    );
    failed ||= findings.some(({ isWarning }) => !isWarning);
  }
  return failed ? 1 : 0;
}

async function findIn(script: string, exclude: string[]): Promise<Finding[]> {
  try {
    const layout = await readAnyLayout(script);
    return await inspect(layout, exclude);
  } catch (error) {
    return [toFinding(error)];
  }
}

async function repair(script: string): Promise<void> {
  const draft = await openDraft(script);
  const findings = await inspect(draft.layout, ["**"]);
  const entries = new Set(
    findings.flatMap(({ fixable }) =>
      typeof fixable === "object" ? fixable : []
    ),
  );
  for (const entry of entries) {
    const target = targetOf(draft.layout, entry);
    if (target !== undefined) {
      draft.setLink(entry.name, target, true);
      continue;
    }
    const bytes = decodeEntry(draft.layout, entry, draft.chain);
    draft.set(
      entry.name,
      bytes,
      { encoding: encodingsOf(entry.attributes) },
      true,
    );
  }
  await draft.save();
  say(printable(`${script}: ${count(entries.size)} fixed.`));
}
