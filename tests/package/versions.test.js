// Runtimes that are too old, played by taking away what those lack.

import { assertStringIncludes } from "@std/assert";
import { test } from "node:test";
import { INLAY, project, RUN } from "../support/built.js";
import { run, RUNTIME } from "../support/process.js";
import { sample } from "./sample.js";

test("without getBuiltinModule, the command and a compressed entry name the versions", async () => {
  const old =
    'import process from "node:process";\nprocess.getBuiltinModule = undefined;\n';
  const at = project({
    "tool.js": old + sample(),
    "cli.js": `${old}await import(${JSON.stringify(INLAY.at(-1))});`,
  });
  for (
    const command of [[...RUN, "tool.js"], [
      ...INLAY.slice(0, -1),
      "cli.js",
      "ls",
      "tool.js",
    ]]
  ) {
    assertStringIncludes(
      (await run(command, { cwd: at() })).stderr,
      "Deno 2.8, Bun 1.2.6 or Node 20.16",
    );
  }
});

test("a Deno that cannot import text names 2.8 and -R", {
  skip: RUNTIME !== "deno" && "Deno only",
}, async () => {
  // A file that is not the running module cannot be imported without permission either.
  const at = project({
    "other.js": "",
    "tool.js": `import { load } from "inlay";
      Object.defineProperty(Deno, "version", { value: { deno: "2.5.6" } });
      await load({ url: import.meta.resolve("./other.js") });`,
  });
  const { stderr } = await run([...RUN, "tool.js"], { cwd: at() });
  for (const text of ["Deno 2.5.6", "Deno 2.8", "-R"]) {
    assertStringIncludes(stderr, text);
  }
});

test("running out of memory is not called damage", async () => {
  const at = project({
    "tool.js": `import zlib from "node:zlib";
      zlib.gunzipSync = () => { throw new RangeError("Array buffer allocation failed"); };\n${sample()}`,
  });
  assertStringIncludes(
    (await run(["node", "tool.js"], { cwd: at() })).stderr,
    "needs more memory",
  );
});

test("a runtime with no base64 of its own reads and writes through @std/encoding", async () => {
  const at = project({
    "tool.js": `delete Uint8Array.fromBase64;
      const { base64 } = await import("inlay");
      let codec;
      await base64()({ addEncoding: (_, added) => codec = added });
      const decode = (text) => codec.decode(new TextEncoder().encode(text));
      console.log(codec.encode(Uint8Array.of(0, 255)) + decode("AP\\n8K").join());
      decode("AP8KA");`,
  });
  for (const runner of [RUN, ["node"]]) {
    const { stdout, stderr } = await run([...runner, "tool.js"], { cwd: at() });
    assertStringIncludes(stdout, "AP8=\n0,255,10");
    assertStringIncludes(stderr, "the wrong length of base64");
  }
});

test("a whole build warns on Deno 2.8", {
  skip: RUNTIME !== "deno" && "Deno only",
}, async () => {
  const at = project({
    "tool.js": 'console.log("ran");',
    "old.js":
      `Object.defineProperty(Deno, "version", { value: { deno: "2.8.0" } });
      await import("./dist/tool.mjs");`,
  });
  const options = { cwd: at(), env: { INLAY_CACHE: at("cache") } };
  await run(
    [...INLAY, "build", "tool.js", "-o", "dist/tool.mjs", "--whole"],
    options,
  );
  const { stdout, stderr } = await run(
    ["deno", "run", "-A", "old.js"],
    options,
  );
  assertStringIncludes(stderr, "needs Deno 2.9, and may not work on 2.8.0");
  assertStringIncludes(stdout, "ran");
});
