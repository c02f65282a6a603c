// Runs on Windows, in a project whose path has a drive letter, blanks and an accent.

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { load } from "inlay";
import { edit } from "inlay/writer";

function put(path, content) {
  fs.mkdirSync(dirname(resolve(path)), { recursive: true });
  fs.writeFileSync(path, content);
}

/** What Node prints for these arguments. It goes through a file, as Wine needs. */
function node(...args) {
  const fd = fs.openSync("output", "w+");
  const { status } = spawnSync(process.execPath, args, { stdio: [fd, fd, fd] });
  fs.closeSync(fd);
  const output = fs.readFileSync("output", "utf8");
  equal(status, 0, output);
  return output;
}

const inlay = (...args) => node("node_modules\\inlay\\pkg\\bin.mjs", ...args);
const section = (body) => load({ source: `/*! __DATA__\n${body}*/` });
const script = resolve("my tools\\tool.mjs");

test("this is Windows", () => match(script, /^C:\\My Project é\\/));

test("add and sync store names with forward slashes", async () => {
  put(
    script,
    `import { load } from "inlay";\r
const preferFilesystem = { dir: "..\\\\my assets", as: "deep/er", newFiles: true };\r
const files = await load(import.meta, { preferFilesystem });\r
console.log(files.names().join(), files.text("deep/er/sub dir/a.txt"));\r\n`,
  );
  put("my assets\\sub dir\\a.txt", "stored");
  put("my assets\\sub dir\\b.log", "");
  put("my assets\\.gitignore", "sub dir/*.log\r\n");
  inlay(
    "sync",
    script,
    resolve("my assets"),
    "--as",
    "deep\\er",
    "--gitignore",
  );
  inlay("add", script, "-C", "my assets", "sub dir\\b.log", "--compress");
  deepEqual((await load(script)).names(), [
    "deep/er/sub dir/a.txt",
    "sub dir/b.log",
  ]);
  match(inlay("rm", script, "**/*.log"), /Removed sub dir\/b\.log/);
  inlay("types", script);
  equal(inlay("check", script), "");
  equal(inlay("cat", script, "deep/er/sub dir/a.txt"), "stored");
});

test("a script reads its overrides and new files", () => {
  put("my assets\\sub dir\\a.txt", "edited");
  equal(node(script), "deep/er/sub dir/a.txt,deep/er/sub dir/b.log edited\n");
});

test("a packed script runs alone, and unpacks to the same bytes", () => {
  inlay("pack", script, "-o", "C:\\sent here\\tool.mjs");
  equal(node("C:\\sent here\\tool.mjs"), "deep/er/sub dir/a.txt stored\n");
  inlay("unpack", "C:\\sent here\\tool.mjs", "-o", "back.mjs");
  deepEqual(fs.readFileSync("back.mjs"), fs.readFileSync(script));
  inlay("new", "new one.mjs");
  match(node("new one.mjs"), /8080/);
});

test("path gives a file and a folder in the cache, twice", async () => {
  process.env.LOCALAPPDATA = "C:\\local é";
  const files = await section("@@ sub dir/a.txt\none\n");
  const file = await files.path("sub dir/a.txt");
  match(file, /^C:\\local é\\inlay\\Cache\\[^/]+\\a\.txt$/);
  equal(await files.path("sub dir/a.txt"), file);
  equal(fs.readFileSync(file, "utf8"), "one\n");
  deepEqual(fs.readdirSync(await files.path("sub dir")), ["a.txt"]);
});

test("a built script has its neighbour and its overrides, and runs alone", () => {
  put(
    "my tools\\sub dir\\part.mjs",
    `import { load } from "inlay";
export const text = (await load(import.meta)).text("a.txt");
/*! __DATA__\n@@ a.txt\nneighbour\n*/\n`,
  );
  put(
    "my tools\\whole.mjs",
    `import "./tool.mjs";
import { text } from "./sub dir/part.mjs";
console.log(text.trim());\n`,
  );
  const prints = node("my tools\\whole.mjs");
  match(prints, /edited\nneighbour\n$/);
  inlay("build", "my tools\\whole.mjs", "-o", "C:\\sent here\\whole.mjs");
  equal(node("C:\\sent here\\whole.mjs"), prints);
});

test("a whole build runs alone, and again after the cache is cleared", () => {
  const manifest = (folder, fields) =>
    put(`mono\\${folder}\\package.json`, JSON.stringify(fields));
  manifest(".", {
    type: "module",
    bin: "tool.ts",
    dependencies: { part: "*" },
  });
  manifest("node_modules\\part", { name: "part", bin: "cli.js" });
  put("mono\\node_modules\\part\\index.js", 'exports.word = "part";');
  put("mono\\node_modules\\part\\cli.js", "");
  put("mono\\sub dir\\run.sh", "#!/bin/sh\n");
  put(
    "mono\\tool.ts",
    `import { word } from "part";
import { readFileSync } from "node:fs";
const text: string = readFileSync(new URL("sub dir/run.sh", import.meta.url), "utf8");
console.log(word, text.trim(), process.env.INLAY_SCRIPT);\n`,
  );
  const out = "C:\\sent here\\mono.mjs";
  inlay("build", "mono\\tool.ts", "-o", out, "--whole", "--runtimes", "node");
  for (const _ of ["cold", "warm"]) equal(node(out), `part #!/bin/sh ${out}\n`);
  fs.copyFileSync(out, "from_windows.mjs");
  match(inlay("cache", "--clear"), /^Removed [1-9]/m);
  equal(node(out), `part #!/bin/sh ${out}\n`);
});

test("a whole build from Linux runs its native code and its linked package", () => {
  for (const _ of ["cold", "warm"]) {
    equal(node("native.mjs"), "win32-x64 1426945110 let a = 1; linked\n");
  }
});

test("extract writes under a drive letter, and replaces files", () => {
  for (const old of ["", "--force"]) {
    if (old) put("C:\\out put\\sub dir\\a.txt", "old");
    inlay(
      "extract",
      script,
      "C:\\out put",
      "--root",
      "deep/er",
      ...old ? [old] : [],
    );
    equal(fs.readFileSync("C:\\out put\\sub dir\\a.txt", "utf8"), "stored");
  }
});

test("extract refuses devices, and names that differ only in case", async () => {
  for (const name of ["CON", "a/nul", "aux.js", "COM1.txt", "a.", "a?"]) {
    await rejects(
      (await section(`@@ ${name}\n`)).extract("refused"),
      /on Windows/,
    );
  }
  fs.mkdirSync("empty");
  for (const dir of ["refused", "empty"]) {
    await rejects((await section("@@ a\n@@ A\n")).extract(dir), /same file/);
  }
  ok(!fs.existsSync("refused"));
});

test("a save outlasts a rename that is refused for a moment", async () => {
  const { renameSync } = fs;
  let refusals = 3;
  fs.renameSync = (...args) => {
    if (refusals-- > 0) {
      throw Object.assign(new Error("held"), { code: "EPERM" });
    }
    renameSync(...args);
  };
  await (await edit(script)).setRaw("late", "1").save().finally(() =>
    fs.renameSync = renameSync
  );
  deepEqual([refusals, (await load(script)).text("late")], [-1, "1"]);
});

test("init makes a project, and a second time changes nothing", () => {
  const home = process.cwd();
  const command = resolve("node_modules\\inlay\\pkg\\bin.mjs");
  fs.mkdirSync("C:\\new project");
  process.chdir("C:\\new project");
  try {
    // Wine has no junctions, which a package.json would need.
    node(command, "init", "src\\main.mjs", "--runtime", "deno");
    const { imports, tasks } = JSON.parse(fs.readFileSync("deno.json", "utf8"));
    equal(imports.inlay, "./third_party/inlay/mod.js");
    equal(tasks.build, "inlay build src/main.mjs -o dist/new-project.mjs");
    match(node(command, "init"), /^Nothing to change/);
    node(command, "build", "src\\main.mjs", "-o", "out.mjs");
    match(node("out.mjs"), /^Hello!/);
  } finally {
    process.chdir(home);
  }
});
