// A web app in one file: a layout, pages, CSS, JavaScript and an image.
//
//   deno serve --host 127.0.0.1 examples/web_app.ts
//   bun examples/web_app.ts
import { load, yaml } from "inlay";
import { serve } from "inlay/serve";
import { raw, render } from "inlay/template";

interface Tea {
  name: string;
  celsius: number;
  seconds: number;
  note: string;
}

const files = await load<{ "teas.yaml": Tea[] }>(import.meta, {
  plugins: [yaml()],
  preferFilesystem: "./web_app",
});
const assets = serve(files, { root: "public" });

function home(query: string): string {
  const teas = files.get("teas.yaml").filter(({ name }) =>
    name.toLowerCase().includes(query.toLowerCase())
  );
  const cards = teas.map((tea) => render(files, "views/tea.html", tea));
  const body = cards.join("") || render(files, "views/none.html", { query });
  return render(files, "views/layout.html", { query, body: raw(body) });
}

export default {
  hostname: "127.0.0.1",
  fetch(request: Request): Response | Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname !== "/") return assets(request);
    return new Response(home(searchParams.get("q") ?? ""), {
      headers: { "content-type": "text/html; charset=UTF-8" },
    });
  },
};

/*! __DATA__
@@ teas.yaml
- { name: Sencha, celsius: 75, seconds: 60, note: Grassy and sweet }
- { name: Silver Needle, celsius: 80, seconds: 240, note: Melon and hay }
- { name: Tieguanyin, celsius: 95, seconds: 45, note: Orchid and butter }
- { name: Darjeeling, celsius: 90, seconds: 180, note: Light and muscatel }
- { name: Assam, celsius: 100, seconds: 240, note: Malty; takes milk }
- { name: Rooibos, celsius: 100, seconds: 360, note: Honeyed; no caffeine }
@@ views/layout.html (escaped)
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Steep</title>
<link rel="icon" href="cup.svg">
<link rel="stylesheet" href="style.css">
<header>
  <img src="cup.svg" alt="" width="72" height="72">
  <div><h1>Steep</h1><p>The right heat and time for every leaf.</p></div>
  <form><input type="search" name="q" value="$(query)" placeholder="Find a tea" aria-label="Find a tea"></form>
</header>
<main>
$(body)</main>
<script type="module" src="timer.js"><\/script>
</html>
@@ views/tea.html
<article data-seconds="$(seconds)">
  <h2>$(name)</h2>
  <p>$(note) · $(celsius) °C</p>
  <output></output>
  <button>Start</button>
  <progress max="$(seconds)" value="0"></progress>
</article>
@@ views/none.html
<p>No tea is called “$(query)”. <a href=".">Show all</a></p>
@@ public/timer.js
for (const card of document.querySelectorAll("article")) {
  const [clock, button, bar] = card.querySelectorAll("output, button, progress");
  const total = Number(card.dataset.seconds);
  let timer;

  const show = (elapsed) => {
    const left = Math.ceil(total - elapsed);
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
}
@@ public/style.css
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
a { color: var(--leaf); }
input, button { padding: .5rem 1.1rem; border: 0; border-radius: 2rem; background: var(--card); font: inherit; }
button { background: var(--leaf); color: var(--card); cursor: pointer; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr)); gap: 1rem; }
article { display: grid; grid-template-columns: 1fr auto; align-items: center; gap: .5rem; padding: 1.25rem; border-radius: 1rem; background: var(--card); box-shadow: 0 1px 3px #0002; }
article :is(h2, p, progress) { grid-column: 1 / -1; width: 100%; }
article p { font-size: .9rem; }
output { font-size: 2.25rem; font-variant-numeric: tabular-nums; }
progress { height: .35rem; border: 0; appearance: none; background: var(--paper); }
progress::-webkit-progress-bar { background: var(--paper); }
progress::-webkit-progress-value { background: var(--leaf); }
@@ public/cup.svg
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64" fill="none" stroke-width="4" stroke-linecap="round">
  <path d="M22 6c-4 5 4 7 0 12M34 6c-4 5 4 7 0 12" stroke="#c9a45c"/>
  <path d="M47 30h4a7 7 0 0 1 0 14h-7M10 58h38" stroke="#3f8a66"/>
  <path d="M8 25h41v11a18 17 0 0 1-18 17h-5A18 17 0 0 1 8 36z" fill="#3f8a66"/>
</svg>
*/
