// A single-page app in one file: its page, assets and data.
//
//   deno serve --host 127.0.0.1 examples/web_app.ts
//   bun examples/web_app.ts
import { load, yaml } from "inlay";
import { serve } from "inlay/serve";
import { render } from "inlay/template";

const files = await load<Entries>(import.meta, {
  plugins: [yaml()],
  preferFilesystem: { dir: "./web_app", as: "public", newFiles: true },
});
const site = serve(files, {
  root: "public",
  notFound: "404.html",
  cleanUrls: true,
  // Browsers keep these for a year, so a changed one needs a new name.
  immutable: "assets/**",
  headers: () => ({ "content-security-policy": "default-src 'self'" }),
});

/** The page with this request's values. They stand in quoted attributes, where `render` keeps them text. */
function page(request: Request): Response {
  const nonce = crypto.randomUUID();
  const api = new URL("/api", request.url);
  return new Response(
    render(files, "public/index.html", { api, nonce }, { strict: true }),
    {
      headers: {
        "content-type": "text/html; charset=utf-8",
        "content-security-policy":
          `default-src 'self'; script-src 'nonce-${nonce}'`,
        "cache-control": "no-store",
      },
    },
  );
}

export default {
  hostname: "127.0.0.1",
  fetch(request: Request): Response | Promise<Response> {
    const { pathname } = new URL(request.url);
    if (pathname === "/api/teas") return Response.json(files.get("teas.yaml"));
    const isPage = /^\/(index(\.html)?|tea\/.+)?$/.test(pathname);
    return isPage ? page(request) : site(request);
  },
};

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "teas.yaml": { name: string; celsius: number; seconds: number; note: string }[];
  "public/index.html": string;
  "public/about.html": string;
  "public/404.html": string;
  "public/assets/app.v1.js": string;
  "public/assets/style.v1.css": string;
  "public/assets/cup.v1.svg": string;
};
// End of the entries' types.

/*! __DATA__
@@ teas.yaml
- { name: Sencha, celsius: 75, seconds: 60, note: Grassy and sweet }
- { name: Silver Needle, celsius: 80, seconds: 240, note: Melon and hay }
- { name: Tieguanyin, celsius: 95, seconds: 45, note: Orchid and butter }
- { name: Darjeeling, celsius: 90, seconds: 180, note: Light and muscatel }
- { name: Assam, celsius: 100, seconds: 240, note: Malty; takes milk }
- { name: Rooibos, celsius: 100, seconds: 360, note: Honeyed; no caffeine }
@@ public/index.html (escaped)
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="api" content="$(api)">
<title>Steep</title>
<link rel="icon" href="/assets/cup.v1.svg">
<link rel="stylesheet" href="/assets/style.v1.css">
<header>
  <img src="/assets/cup.v1.svg" alt="" width="72" height="72">
  <div><h1><a href="/">Steep</a></h1><p>The right heat and time for every leaf.</p></div>
  <a href="/about">About</a>
</header>
<main></main>
<template>
  <article>
    <h2><a></a></h2>
    <p></p>
    <output></output>
    <button>Start</button>
    <progress value="0"></progress>
  </article>
</template>
<script type="module" nonce="$(nonce)" src="/assets/app.v1.js"><\/script>
</html>
@@ public/about.html
<!doctype html>
<title>About Steep</title>
<link rel="stylesheet" href="/assets/style.v1.css">
<p>A tea timer, served from one file. <a href="/">Back</a></p>
@@ public/404.html
<!doctype html>
<title>Not found</title>
<p>There is no such file.</p>
@@ public/assets/app.v1.js
const api = document.querySelector("meta[name=api]").content;
const teas = await (await fetch(`${api}/teas`)).json();
const pathOf = ({ name }) => "/tea/" + name.toLowerCase().replaceAll(" ", "-");

function card(tea) {
  const card = document.querySelector("template").content.cloneNode(true);
  const [link, note, clock, button, bar] = card.querySelectorAll("a, p, output, button, progress");
  Object.assign(link, { href: pathOf(tea), textContent: tea.name });
  note.textContent = `${tea.note} · ${tea.celsius} °C`;
  bar.max = tea.seconds;

  let timer;
  const show = (elapsed) => {
    const left = Math.ceil(tea.seconds - elapsed);
    const seconds = String(left % 60).padStart(2, "0");
    clock.value = left > 0 ? `${Math.floor(left / 60)}:${seconds}` : "Ready";
    bar.value = elapsed;
  };
  button.onclick = () => {
    const start = Date.now();
    timer = timer
      ? clearInterval(timer)
      : setInterval(() => show((Date.now() - start) / 1000), 200);
    button.textContent = timer ? "Reset" : "Start";
    show(0);
  };
  show(0);
  return card;
}

const shown = teas.filter((tea) => ["/", pathOf(tea)].includes(location.pathname));
document.querySelector("main").append(...shown.length ? shown.map(card) : ["No such tea."]);
@@ public/assets/style.v1.css
:root {
  color-scheme: light dark;
  --leaf: light-dark(#2f6b4f, #8fd0ab);
  --paper: light-dark(#f6f2e9, #171b19);
  --card: light-dark(#fff, #232a26);
  --ink: light-dark(#23302a, #e9efe9);
  --faint: light-dark(#66736b, #a3b0a8);
}
body { max-width: 56rem; margin: 3rem auto; padding: 0 1.25rem; background: var(--paper); color: var(--ink); font: 1rem/1.4 system-ui, sans-serif; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 1rem; margin-bottom: 2rem; }
header div { flex: 1 1 12rem; }
h1, h2 { margin: 0; font-family: Georgia, serif; }
p { margin: 0; color: var(--faint); }
a { color: var(--leaf); text-decoration: none; }
button { padding: .5rem 1.1rem; border: 0; border-radius: 2rem; font: inherit; background: var(--leaf); color: var(--card); cursor: pointer; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr)); gap: 1rem; }
article { display: grid; grid-template-columns: 1fr auto; align-items: center; gap: .5rem; padding: 1.25rem; border-radius: 1rem; background: var(--card); box-shadow: 0 1px 3px #0002; }
article :is(h2, p, progress) { grid-column: 1 / -1; width: 100%; }
article p { font-size: .9rem; }
output { font-size: 2.25rem; font-variant-numeric: tabular-nums; }
progress { height: .35rem; border: 0; appearance: none; background: var(--paper); }
progress::-webkit-progress-bar { background: var(--paper); }
progress::-webkit-progress-value { background: var(--leaf); }
@@ public/assets/cup.v1.svg
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64" fill="none" stroke-width="4" stroke-linecap="round">
  <path d="M22 6c-4 5 4 7 0 12M34 6c-4 5 4 7 0 12" stroke="#c9a45c"/>
  <path d="M47 30h4a7 7 0 0 1 0 14h-7M10 58h38" stroke="#3f8a66"/>
  <path d="M8 25h41v11a18 17 0 0 1-18 17h-5A18 17 0 0 1 8 36z" fill="#3f8a66"/>
</svg>
*/
