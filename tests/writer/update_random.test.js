// update(), on seeded random changes.

import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { csv, json, jsonc, load, toml, yaml } from "inlay";
import { edit } from "inlay/writer";
import { file } from "../support/folder.js";
import { seeded } from "../support/random.js";
import { SAMPLES } from "./update_samples.js";

const plugins = [json(), jsonc(), yaml(), toml(), csv()];
const PIECES = [..."ab1 #:,-'\"[{\n=é", "true", "//"];
const KEYS = ["new", "a b", "1", "x.y", "true", "a: b"];

const isCollection = (value) =>
  typeof value === "object" && value !== null && !(value instanceof Date);

/** Every collection in a value, with each of its keys. */
function* slotsIn(value) {
  for (const key of Object.keys(value)) {
    yield [value, key];
    if (isCollection(value[key])) yield* slotsIn(value[key]);
  }
}

function changesFor(name, { below, pick, text }) {
  const isTable = /sv$/.test(name);
  const scalar = (pieces = PIECES) =>
    isTable ? text(pieces, 3) : pick([
      below(99),
      -2.5,
      false,
      text(pieces, 4),
      name === "a.toml" ? "" : null,
    ]);
  const any = (depth) =>
    depth === 0 || below(2)
      ? scalar()
      : below(2)
      ? Array.from({ length: below(3) }, () => any(depth - 1))
      : Object.fromEntries(
        Array.from({ length: below(3) }, () => [pick(KEYS), any(depth - 1)]),
      );

  function oneScalar(root) {
    const [owner, key] = pick(
      [...slotsIn(root)].filter(([owner, key]) => !isCollection(owner[key])),
    );
    const old = owner[key];
    while (owner[key] === old) {
      owner[key] = scalar(PIECES.filter((piece) => piece !== "\n"));
    }
  }
  function anything(root) {
    const slots = [...slotsIn(root)];
    const [owner, key] = slots.length > 0 ? pick(slots) : [root, "0"];
    const isList = Array.isArray(owner);
    const row = () =>
      Object.fromEntries(
        Object.keys(root[0] ?? { a: 0 }).map((column) => [column, scalar()]),
      );
    const item = isTable && isList ? row() : any(isTable ? 0 : 2);
    const added = pick(KEYS);
    pick(
      isList
        ? [
          () => owner.splice(key, 1),
          () => owner.splice(below(owner.length + 1), 0, item),
          () => owner.reverse(),
          () => owner[key] = item,
        ]
        : isTable
        ? [
          () => owner[key] = item,
          () => root.forEach((each) => each[added] = scalar()),
        ]
        : [
          () => owner[key] = item,
          () => owner[added] = item,
          () => delete owner[key],
        ],
    )();
  }
  return { oneScalar, anything };
}

async function updated(script, name, text, change) {
  let expected;
  script.setRaw(name, text).update(
    name,
    (value) => (change(value), expected = value),
  );
  const files = await load({ source: script.render() }, { plugins });
  assertEquals(
    structuredClone(files.get(name)),
    structuredClone(expected),
    files.text(name),
  );
  return files.text(name);
}

for (const [name, sample] of Object.entries(SAMPLES)) {
  test(`${name}: a change of one scalar touches one line`, async () => {
    const script = await edit(file(""), { plugins });
    const { oneScalar } = changesFor(name, seeded(1));
    for (let i = 0; i < 100; i++) {
      const lines = (await updated(script, name, sample, oneScalar)).split(
        "\n",
      );
      // The header of a YAML block scalar stands on a line of its own.
      if (sample.includes("one line") && !lines.join().includes("one line")) {
        continue;
      }
      const old = sample.split("\n");
      assertEquals(
        [
          lines.length,
          lines.filter((line, i) => line !== old[i]).length,
        ],
        [old.length, 1],
        lines.join("\n"),
      );
    }
  });

  test(`${name}: after any changes, it reads as the new value`, async () => {
    const script = await edit(file(""), { plugins });
    const { anything } = changesFor(name, seeded(2));
    let text;
    for (let i = 0; i < 200; i++) {
      text = await updated(script, name, i % 5 ? text : sample, anything);
    }
  });
}
