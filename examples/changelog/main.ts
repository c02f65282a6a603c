#!/usr/bin/env -S deno run
// A tool of two modules and two packages, each module with entries of its own.
//
//   git log --format=%s | deno run examples/changelog/main.ts --title 1.4.0
//   deno task inlay build examples/changelog/main.ts -o changelog.mjs
import { text } from "node:stream/consumers";
import process from "node:process";
import { Command } from "commander";
import { Eta } from "eta";
import { load } from "inlay";
import { grouped } from "./groups.ts";

const files = await load(import.meta);
const { title } = new Command("changelog")
  .description("Turns commit subjects on stdin into release notes")
  .option("--title <text>", "the heading", "Unreleased")
  .parse().opts();

const groups = grouped((await text(process.stdin)).split(/\r?\n/));
const eta = new Eta({ autoEscape: false });
console.log(
  eta.renderString(files.text("notes.md"), { title, groups }).trimEnd(),
);

/*! __DATA__
@@ notes.md
# <%= it.title + "\n" %>
<% for (const [heading, subjects] of it.groups) { %>

## <%= heading + "\n" %>

<% for (const subject of subjects) { %>
- <%= subject + "\n" %>
<% } %>
<% } %>
*/
