// The real engines, loading from sections.

import { assertEquals, assertThrows } from "@std/assert";
import { Eta } from "eta";
import { test } from "node:test";
import nunjucks from "nunjucks";
import { combine, load } from "inlay";
import { etaProvider, nunjucksProvider } from "inlay/template";
import { folder, put } from "../support/folder.js";
import { assertFails, read, withSection } from "../support/scripts.js";

const ENGINES = {
  Eta: {
    open: (files) =>
      Object.assign(new Eta({ autoTrim: false }), etaProvider(files)),
    page: '<% layout("layout.html") %><%~ include("./part.html", it) %>',
    part: "<%= it.name %>",
    layout: "<%~ it.body %>",
  },
  Nunjucks: {
    open: (files) => new nunjucks.Environment(nunjucksProvider(files)),
    page:
      '{% extends "layout.html" %}{% block body %}{% include "./part.html" %}{% endblock %}',
    part: "{{ name }}",
    layout: "{% block body %}{% endblock %}",
  },
};

for (const [name, { open, page, part, layout }] of Object.entries(ENGINES)) {
  const section = (entries) =>
    Object.entries(entries).map(([name, text]) =>
      `@@ ${name} (noeol)\n${text}\n`
    ).join("");
  const site = section({
    "views/page.html": page,
    "views/part.html": part,
    "layout.html": `[${layout}]`,
  });
  const scope = { name: "<b>" };

  test(`${name} loads templates, includes and layouts from the section`, async () => {
    const engine = open(await read(site));
    assertEquals(engine.render("views/page.html", scope), "[&lt;b&gt;]");
    assertThrows(
      () => engine.render("missing.html", scope),
      Error,
      "missing.html",
    );
  });

  test(`${name} searches combined modules in order, or the one named`, async () => {
    const app = await read(
      section({ "layout.html": `(${layout})`, "views/part.html": "app" }),
    );
    const engine = open(combine({ app, theme: await read(site) }));
    assertEquals(engine.render("views/page.html", scope), "(app)");
    assertEquals(engine.render("theme/views/part.html", scope), "&lt;b&gt;");
  });

  test(`${name} shows a changed override on the next render`, async () => {
    const at = folder({ "tool.ts": withSection(site) });
    const engine = open(await load(at("tool.ts"), { preferFilesystem: "." }));
    engine.render("views/page.html", scope);
    for (const text of ["one", "two"]) {
      put(at("views/part.html"), text);
      assertEquals(engine.render("views/page.html", scope), `[${text}]`);
    }
  });
}

test("Eta's views is the root of names, and their boundary", async () => {
  const files = await read(
    '@@ secret.txt\nprivate\n@@ views/page.eta\n<%~ include("/parts/a") %>\n@@ views/parts/a.eta\n<%~ include(it.next) %>\n@@ views/b.eta\nb\n',
  );
  for (const views of ["views", "./views/", "/srv/app/views"]) {
    const eta = Object.assign(new Eta({ views }), etaProvider(files));
    for (const page of ["page", "views/page"]) {
      assertEquals(eta.render(page, { next: "../b" }), "b\n");
    }
    for (
      const next of [
        "../../secret.txt",
        "/../secret.txt",
        "x/../../../secret.txt",
      ]
    ) {
      await assertFails(
        () => eta.render("page", { next }),
        "INVALID_ARGUMENT",
        "outside views",
      );
    }
    await assertFails(() => eta.render("secret.txt"), "NOT_FOUND");
  }
});

test("Nunjucks finds a name that starts with ./", async () => {
  const env = new nunjucks.Environment(
    nunjucksProvider(await read("@@ a.njk\na\n")),
  );
  assertEquals(env.render("./a.njk"), "a\n");
});
