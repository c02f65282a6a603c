// Prints a page from a template, a style sheet and data, all typed below.
import { load, yaml } from "inlay";
import { raw, render } from "inlay/template";

const files = await load<Entries>(import.meta, { plugins: [yaml()] });
const { client, hours, rate } = files.get("job.yaml");
const style = raw(files.text("style.css"));
console.log(render(files, "page.html", { client, total: hours * rate, style }));

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "job.yaml": { client: string; hours: number; rate: number };
  "page.html": string;
  "style.css": string;
};
// End of the entries' types.

/*! __DATA__
@@ job.yaml
client: Kettle & Co
hours: 12
rate: 90
@@ page.html
<style>$(style)</style>
<h1 class="due">$(client) owes €$(total)</h1>
@@ style.css
.due { color: #2f6b4f; font: 2rem Georgia, serif; }
*/
