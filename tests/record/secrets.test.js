// Replay gives this request's answer, no secret is stored, and a mask keeps its shape.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { createRequire } from "node:module";
import { test } from "node:test";
import { record } from "inlay/record";
import { file, textOf } from "../support/folder.js";
import { assertFails, withSection } from "../support/scripts.js";
import { listen } from "../support/server.js";
import { taped, testFile, textFrom } from "./origin.js";

const { decodeJwt, SignJWT } = createRequire(import.meta.url)("jose");
const NAMED = { name: "t" };
const SECRET = "q7Zk2Lm9Xw4Rt8Vb1Nc6";

/** Records `work` against a server, and replays it. Gives the file, what replay gave, and the warnings. */
async function roundTrip(handler, work, options = NAMED) {
  const path = testFile();
  await using server = listen(handler);
  const [{ warn }, warnings] = [console, []];
  console.warn = (text) => warnings.push(text);
  try {
    await taped(path, "record", (fetch) => work(fetch, server.url), options);
  } finally {
    console.warn = warn;
  }
  const replay = (other = work) =>
    taped(path, "replay", (fetch) => other(fetch, server.url), options);
  return { stored: textOf(path), replayed: await replay(), replay, warnings };
}

for (const options of [NAMED, {}]) {
  test(`an ordinary ?key= tells requests apart, on a tape with ${options.name ? "a" : "no"} name`, async () => {
    const ask = (key) => (fetch, url) => textFrom(fetch(`${url}/?key=${key}`));
    const { replayed, replay, warnings } = await roundTrip(
      () => new Response("red"),
      ask("colour"),
      options,
    );
    assertEquals([replayed, warnings.length], ["red", 1]);
    await assertFails(() => replay(ask("size")), "NO_RECORDING");
  });
}

test("a recording of release 0.1 under a masked ordinary name replays, for one value", async () => {
  const path = file(
    withSection(
      "@@ [t] GET http://127.0.0.1/?key=REDACTED\nHTTP/1.1 200 OK\n\nred\n",
    ),
  );
  await taped(path, "replay", async (fetch) => {
    assertEquals(
      await textFrom(fetch("http://127.0.0.1/?key=colour")),
      "red\n",
    );
    await assertFails(
      () => fetch("http://127.0.0.1/?key=size"),
      "NO_RECORDING",
    );
  }, NAMED);
});

test("ordinary values under ordinary names stay, with one warning", async () => {
  const body = JSON.stringify([
    { key: "PROJ-123", text: "See PROJ-123" },
    { key: "mit", token: "Hello", code: "invalid_request_error" },
    {
      key: "feature_flag_v2_enabled",
      Key: "photos/2024/IMG_0001.jpg",
      token: ["a", "b"],
    },
  ]);
  const { replayed, warnings } = await roundTrip(
    () => new Response(body),
    async (fetch, url) => {
      await fetch(`${url}/browse/PROJ-123`);
      return textFrom(fetch(url));
    },
  );
  assertEquals([replayed, warnings.length], [body, 1]);
  assertStringIncludes(warnings[0], '"key" is stored');
});

const ISSUED = [
  [`{"key":"${SECRET}"}`, '{"key":"REDACTED"}'],
  [
    '{"download_url":"https://a.test/f?token=abc&v=1"}',
    '{"download_url":"https://a.test/f?token=REDACTED&v=1"}',
  ],
  [
    `{"u":"https:\\/\\/a.test\\/?a=1\\u0026X-Amz-Signature=${SECRET}"}`,
    '{"u":"https:\\/\\/a.test\\/?a=1\\u0026X-Amz-Signature=REDACTED"}',
  ],
  [
    `<a href="/f?a=1&amp;sig=${SECRET}">a</a>`,
    '<a href="/f?a=1&amp;sig=REDACTED">a</a>',
  ],
  [`see postgres://me:${SECRET}@db/a`, "see postgres://me:REDACTED@db/a"],
  [
    `<R><Key>a.txt</Key><SecretAccessKey>${SECRET}</SecretAccessKey><SessionToken><![CDATA[x${SECRET}]]></SessionToken></R>`,
    "<R><Key>a.txt</Key><SecretAccessKey>REDACTED</SecretAccessKey><SessionToken><![CDATA[REDACTED]]></SessionToken></R>",
  ],
  [
    `{"Credentials":{"Id":"${SECRET}","Expiration":"2030-01-01T00:00:00Z"}}`,
    '{"Credentials":{"Id":"REDACTED","Expiration":"2030-01-01T00:00:00Z"}}',
  ],
];
for (const [index, [body, masked]] of ISSUED.entries()) {
  test(`a response replays as ${masked}`, async () => {
    // Each has a secret of its own, since one that any tape was issued is masked everywhere.
    const handler = () =>
      new Response(body.replaceAll(SECRET, index + SECRET.slice(index)));
    assertEquals(
      (await roundTrip(handler, (fetch, url) => textFrom(fetch(url)))).replayed,
      masked,
    );
  });
}

test("a short value goes from the file once it is sent as a credential", async () => {
  const { stored, replayed } = await roundTrip(
    () => Response.json({ token: "sesame" }),
    async (fetch, url) => {
      const { token } = await (await fetch(`${url}/login`)).json();
      return (await fetch(`${url}/me`, {
        headers: { authorization: `Bearer ${token}` },
      })).status;
    },
  );
  assertEquals([stored.includes("sesame"), replayed], [false, 200]);
});

test("OAuth's fresh values are neither stored nor matched", async () => {
  let runs = 0;
  const { stored, replayed } = await roundTrip(
    () => new Response("granted"),
    (fetch, url) => {
      const fresh = `fresh${"abc"[runs++]}`;
      const fields = {
        grant_type: "authorization_code",
        code: fresh,
        code_verifier: fresh + "v",
        client_assertion: fresh + "a",
      };
      return textFrom(
        fetch(url, { method: "POST", body: new URLSearchParams(fields) }),
      );
    },
  );
  assertEquals([stored.includes("fresh"), replayed], [false, "granted"]);
});

test("a JWT keeps its claims, loses its signature and secrets, and can be sent on", async () => {
  const token = await new SignJWT({ sub: "ada", password: SECRET })
    .setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(32));
  const { stored, replayed } = await roundTrip(
    () => Response.json({ access_token: token, other: token }),
    async (fetch, url) => {
      const { access_token, other } = await (await fetch(url)).json();
      await fetch(`${url}/verify/${access_token}`, {
        method: "POST",
        body: JSON.stringify({ value: other }),
      });
      return [access_token, other].map(decodeJwt);
    },
  );
  assertEquals(replayed, Array(2).fill({ sub: "ada", password: "REDACTED" }));
  for (const part of token.split(".").slice(1)) assert(!stored.includes(part));
});

test("two global tapes at once each get their own test's requests", async () => {
  const path = testFile();
  await using server = listen(() => new Response(""));
  const { promise: bothOpen, resolve } = Promise.withResolvers();
  let count = 0;
  await Promise.all(["a", "b"].map(async (name) => {
    await using _tape = await record(path, {
      name,
      mode: "record",
      ignorePort: true,
    });
    if (++count === 2) resolve();
    await bothOpen;
    await textFrom(fetch(`${server.url}/${name}`));
  }));
  assertEquals(textOf(path).match(/\[.*\/\w/g).sort(), [
    "[a] GET http://127.0.0.1/a",
    "[b] GET http://127.0.0.1/b",
  ]);
});

test("a request from the context of neither of two tapes fails, and names the cure", async () => {
  const open = async (name) => (await null, record(testFile(), { name }));
  await using _a = await open("a");
  await using _b = await open("b");
  await assertFails(
    () => fetch("http://127.0.0.1:9/"),
    "INVALID_ARGUMENT",
    "global: false",
  );
});

const piecesOf = (text) => text.match(/.{1,3}/g);
const STREAMS = {
  "events of JSON": (text) =>
    piecesOf(text).map((content) =>
      `data: ${
        JSON.stringify({ id: "a", choices: [{ delta: { content } }] })
      }\n\n`
    ).join(""),
  "two choices in turn": (text) =>
    piecesOf(text).flatMap((
      content,
    ) => [{ index: 0, content }, { index: 1, content: "-" }]).map((each) =>
      `data: ${JSON.stringify(each)}\n\n`
    ).join(""),
  "lines of JSON": (text) =>
    piecesOf(text).map((content) => JSON.stringify({ content }) + "\n").join(
      "",
    ),
};
for (const [form, streamOf] of Object.entries(STREAMS)) {
  test(`a secret that comes in pieces, as ${form}, is masked, and the stream replays`, async () => {
    const stream = streamOf(`The key is ${SECRET}, or ${SECRET}. Bye`);
    const { replayed } = await roundTrip(
      () =>
        new Response(stream, {
          headers: { "content-type": "text/event-stream" },
        }),
      (fetch, url) =>
        textFrom(
          fetch(url, { headers: { authorization: `Bearer ${SECRET}` } }),
        ),
    );
    const pieces = replayed.match(/(?<="content":")[^"]*/g);
    assertEquals(
      pieces.filter((each) => each !== "-").join(""),
      "The key is REDACTED, or REDACTED. Bye",
    );
    assertEquals(pieces.length, stream.match(/"content"/g).length);
  });
}

const PROSE = "A string, its sha256 and a password are required.";
const GUESSES = {
  "a schema in the request": [{ secret: { type: "string" } }, {}],
  "a schema in the response": [{}, { secret: { type: "string" } }],
  "a model's token": [{}, { logprobs: [{ token: "sha256" }] }],
  "a sample URL": [{}, { sample: "postgres://user:password@localhost/db" }],
  "a word for a field": [{}, { password: "required" }],
};
for (const [what, [sent, answered]] of Object.entries(GUESSES)) {
  test(`${what} masks no ordinary word`, async () => {
    const { replayed } = await roundTrip(
      () => Response.json({ ...answered, prose: PROSE }),
      async (fetch, url) => {
        await textFrom(
          fetch(url, { method: "POST", body: JSON.stringify(sent) }),
        );
        return await textFrom(
          fetch(url, { method: "POST", body: JSON.stringify({ PROSE }) }),
        );
      },
    );
    assertEquals(JSON.parse(replayed).prose, PROSE);
  });
}
