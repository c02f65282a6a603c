// A tape changes neither what the server gets nor what the client sees.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { test } from "node:test";
import { linkPackages } from "../../tools/built.ts";
import { project } from "../support/built.js";
import { put, textOf } from "../support/folder.js";
import { needs, ROOT, RUNTIME, succeed } from "../support/process.js";
import { sdkServer } from "./sdk_server.js";

const RUNNERS = { deno: ["deno", "run", "-A"], bun: ["bun"], node: ["node"] };
const PACKAGES = [
  "@aws-sdk",
  "@supabase",
  "axios",
  "got",
  "http-proxy-agent",
  "https-proxy-agent",
  "ky",
  "openai",
];
const CERTIFICATE =
  "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:localhost -addext basicConstraints=CA:false";
const env = {
  NO_PROXY: "127.0.0.1",
  no_proxy: "127.0.0.1",
  AWS_EC2_METADATA_DISABLED: "true",
};

// The suite runs under Deno and under Bun; Node takes its turn in Deno's.
for (const runtime of RUNTIME === "deno" ? ["deno", "node"] : ["bun"]) {
  test(
    `on ${runtime}, real clients fare alike with no tape, recording and replaying`,
    needs("openssl", "version"),
    async () => {
      const at = project({
        "clients.js": textOf(join(ROOT, "tests/record/sdk_clients.js")),
      });
      linkPackages(at(), PACKAGES);
      put(at("package.json"), '{ "type": "module" }');
      await succeed(["openssl", ...CERTIFICATE.split(" ")], { cwd: at() });
      using server = await sdkServer(at);
      async function trial(mode) {
        const output = await succeed([
          ...RUNNERS[runtime],
          "clients.js",
          mode,
          server.url,
          server.secureUrl,
        ], { cwd: at(), env });
        return { seen: JSON.parse(output), got: server.take() };
      }

      const bare = await trial("none");
      assertEquals(
        bare.seen["four calls over HTTPS"].map((each) => each.at(-1)),
        ["1", "2", "3", "4"],
      );
      assertEquals(await trial("record"), bare);
      assertEquals(await trial("replay"), { seen: bare.seen, got: [] });
      const stored = textOf(at("tapes.js"));
      assertStringIncludes(stored, "\n\nreadable");
      assert(
        !/dummy-|new-credential/.test(stored),
        stored.match(/.*(dummy-|new-cred).*/)?.[0],
      );
    },
  );
}
