// Forty small tools on real packages, most of them known to defeat bundlers.
// Each row has its packages, its code, and any files that lie beside it.

const tool = (packages, code, files = {}) => ({
  packages: packages.split(" "),
  code,
  files,
});

export const TOOLS = {
  cowsay: tool(
    "cowsay@1.6.0",
    'import cowsay from "cowsay"; console.log(cowsay.say({ text: "moo", f: "tux" }));',
  ),
  figlet: tool(
    "figlet@1.8.0",
    'import figlet from "figlet"; console.log(figlet.textSync("Hi", { font: "Slant" }));',
  ),
  typescript: tool(
    "typescript@5.9.3",
    `import ts from "typescript";
const host = ts.createCompilerHost({}), real = host.getSourceFile;
host.getSourceFile = (name, ...rest) => name === "a.ts" ? ts.createSourceFile(name, "let a: number = [1].map(String)[0];", 99) : real(name, ...rest);
console.log(ts.getPreEmitDiagnostics(ts.createProgram(["a.ts"], { types: [] }, host)).map((each) => each.code).join());`,
  ),
  pino: tool(
    "pino@9.7.0 pino-pretty@13.0.0",
    `import pino from "pino";
pino({ base: null, timestamp: false, transport: { target: "pino-pretty", options: { colorize: false } } }).info("hello");`,
  ),
  sharp: tool(
    "sharp@0.34.3",
    `import sharp from "sharp";
const png = await sharp({ create: { width: 4, height: 3, channels: 3, background: "red" } }).png().toBuffer();
console.log(String((await sharp(png).metadata()).width));`,
  ),
  esbuild: tool(
    "esbuild@0.25.9",
    'import { transform, stop } from "esbuild"; console.log((await transform("let a: number = 1", { loader: "ts" })).code); await stop();',
  ),
  prettier: tool(
    "prettier@3.6.2",
    'import { format } from "prettier"; console.log(await format("a{b:c}", { parser: "css" }));',
  ),
  eslint: tool(
    "eslint@9.34.0",
    `import { ESLint } from "eslint";
const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: { rules: { "no-var": 2 } } });
console.log((await eslint.loadFormatter("json")).format(await eslint.lintText("var a;")).includes("no-var") + "");`,
  ),
  yargs: tool(
    "yargs@17.7.2",
    'import yargs from "yargs"; console.log(await yargs([]).scriptName("t").locale("de").version("1").getHelp());',
  ),
  jsdom: tool(
    "jsdom@26.1.0",
    `import { JSDOM } from "jsdom";
const { window } = new JSDOM("<p>hi</p>"); console.log(window.getComputedStyle(window.document.querySelector("p")).display);`,
  ),
  pdfkit: tool(
    "pdfkit@0.17.1",
    'import PDF from "pdfkit"; console.log(new PDF().font("Courier").widthOfString("abc").toFixed(1));',
  ),
  "sql.js": tool(
    "sql.js@1.13.0",
    'import init from "sql.js"; console.log(new (await init()).Database().exec("select 6 * 7")[0].values.join());',
  ),
  tiktoken: tool(
    "tiktoken@1.0.22",
    'import { get_encoding } from "tiktoken"; console.log(get_encoding("gpt2").encode("hello world").join());',
  ),
  piscina: tool(
    "piscina@5.1.3",
    `import { Piscina } from "piscina";
const pool = new Piscina({ filename: new URL("./add.mjs", import.meta.url).href, maxThreads: 1 });
console.log(String(await pool.run([1, 2]))); await pool.destroy();`,
    { "add.mjs": "export default ([a, b]) => a + b;" },
  ),
  workerpool: tool(
    "workerpool@9.3.3",
    `import workerpool from "workerpool";
const pool = workerpool.pool(); console.log(String(await pool.exec((a, b) => a * b, [6, 7]))); await pool.terminate();`,
  ),
  express: tool(
    "express@5.1.0 ejs@3.1.10",
    `import express from "express";
const app = express().set("views", import.meta.dirname + "/views").set("view engine", "ejs");
app.render("page", { name: "Ada" }, (error, html) => { if (error) throw error; console.log(html); });`,
    { "views/page.ejs": "Hi <%= name %>" },
  ),
  pug: tool(
    "pug@3.0.3",
    'import pug from "pug"; console.log(pug.render("p= a", { a: 1 }));',
  ),
  handlebars: tool(
    "handlebars@4.7.8",
    'import handlebars from "handlebars"; console.log(handlebars.compile("{{a}}")({ a: "<" }));',
  ),
  "uglify-js": tool(
    "uglify-js@3.19.3",
    'import uglify from "uglify-js"; console.log(uglify.minify("var a = 1 + 2;").code);',
  ),
  svgo: tool(
    "svgo@3.3.2",
    `import { optimize } from "svgo"; console.log(optimize('<svg><!-- a --><path style="fill:#ff0000" d="M 0,0 L 1,1"/></svg>').data);`,
  ),
  lightningcss: tool(
    "lightningcss@1.30.1",
    `import { transform } from "lightningcss";
console.log(new TextDecoder().decode(transform({ filename: "a.css", code: new TextEncoder().encode("a { color: #ff0000 }"), minify: true }).code));`,
  ),
  rollup: tool(
    "rollup@4.50.0",
    `import { rollup } from "rollup";
const bundle = await rollup({ input: "a", plugins: [{ resolveId: (id) => id, load: () => "export default 1 + 1" }] });
console.log((await bundle.generate({})).output[0].code);`,
  ),
  bcrypt: tool(
    "bcrypt@6.0.0",
    'import bcrypt from "bcrypt"; console.log(bcrypt.hashSync("a", "$2b$04$abcdefghijklmnopqrstuu"));',
  ),
  xxhash: tool(
    "@node-rs/xxhash@1.7.6",
    'import xxhash from "@node-rs/xxhash"; console.log(String(xxhash.xxh32("a")));',
  ),
  babel: tool(
    "@babel/core@7.28.3 @babel/plugin-transform-arrow-functions@7.27.1",
    `import { transformSync } from "@babel/core";
console.log(transformSync("(a) => a", { cwd: import.meta.dirname, plugins: ["@babel/plugin-transform-arrow-functions"] }).code);`,
  ),
  prismjs: tool(
    "prismjs@1.30.0",
    `import Prism from "prismjs"; import load from "prismjs/components/index.js";
load(["python"]); console.log(Prism.highlight("def a(): pass", Prism.languages.python, "python"));`,
  ),
  countries: tool(
    "i18n-iso-countries@7.14.0",
    'import countries from "i18n-iso-countries"; console.log(countries.getName("DE", "fr"));',
  ),
  moment: tool(
    "moment@2.30.1",
    'import moment from "moment"; moment.locale("fr"); console.log(moment.utc(0).format("MMMM"));',
  ),
  nspell: tool(
    "nspell@2.1.5 dictionary-en@4.0.0",
    'import nspell from "nspell"; import en from "dictionary-en"; console.log(nspell(en).suggest("colr")[0]);',
  ),
  "jsonc-parser": tool(
    "jsonc-parser@3.3.1",
    'import jsonc from "jsonc-parser"; console.log(JSON.stringify(jsonc.parse("[1, /* a */ 2]")));',
  ),
  meow: tool(
    "meow@13.2.0",
    'import meow from "meow"; console.log(meow("help", { importMeta: import.meta }).pkg.name);',
  ),
  "source-map": tool(
    "source-map@0.7.6",
    `import { SourceMapConsumer } from "source-map";
const map = await new SourceMapConsumer({ version: 3, sources: ["a"], names: [], mappings: "AACA" });
console.log(String(map.originalPositionFor({ line: 1, column: 0 }).line));`,
  ),
  zod: tool(
    "zod@4.1.13",
    'import { z } from "zod"; console.log(z.string().safeParse(1).error.issues[0].message);',
  ),
  marked: tool(
    "marked@15.0.12",
    'import { marked } from "marked"; console.log(marked.parse("# a"));',
  ),
  hono: tool(
    "hono@4.9.6",
    `import { Hono } from "hono";
console.log(await (await new Hono().get("/:a", (c) => c.text(c.req.param("a"))).request("/b")).text());`,
  ),
  commander: tool(
    "commander@14.0.0 chalk@5.4.1",
    `import { Command } from "commander"; import { Chalk } from "chalk";
console.log(new Chalk({ level: 1 }).red(new Command("t").option("-a").helpInformation()));`,
  ),
  lodash: tool(
    "lodash@4.17.21 dayjs@1.11.13",
    'import _ from "lodash"; import dayjs from "dayjs"; console.log(_.kebabCase(dayjs("2020-02-02").format("MMMM D")));',
  ),
  ajv: tool(
    "ajv@8.17.1 js-yaml@4.1.0",
    'import Ajv from "ajv"; import yaml from "js-yaml"; console.log(String(new Ajv().validate(yaml.load("type: string"), 1)));',
  ),
  cheerio: tool(
    "cheerio@1.0.0",
    'import { load } from "cheerio"; console.log(load("<p>a<b>c</b></p>")("b").text());',
  ),
  awilix: tool(
    "awilix@12.0.5",
    `import { asFunction, asValue, createContainer } from "awilix"; import { greeter } from "./greeter.mjs";
const options = "Ada";
console.log(createContainer({ injectionMode: "CLASSIC" }).register({ options: asValue(options), greeter: asFunction(greeter) }).resolve("greeter"));`,
    { "greeter.mjs": 'export const greeter = (options) => "Hi " + options;' },
  ),
};
