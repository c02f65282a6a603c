// A tape with a name.

import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { test } from "node:test";
import { record } from "inlay/record";
import { file, textOf } from "../support/folder.js";
import { assertFails, withSection } from "../support/scripts.js";
import { listen } from "../support/server.js";
import { namesIn, origin, post, taped, testFile, textFrom } from "./origin.js";

const named = (path, name, mode, work, options) =>
  taped(path, mode, work, { name, ...options });

/** Records `work`, then replays `again` with the server gone. */
async function bothWays(handler, work, options, again = work) {
  const server = listen(handler);
  const path = testFile();
  const run = (mode, work) =>
    named(path, "t", mode, (fetch) => work(fetch, server.url), options);
  const live = await run("record", work).finally(server.close);
  return {
    live,
    replayed: await run("replay", again),
    stored: textOf(path),
    run,
  };
}

test("two tests that post different bodies to one URL each get their own", async () => {
  await using server = await origin();
  const path = testFile();
  for (const mode of ["record", "replay"]) {
    for (const [name, id] of [["a", 1], ["b", 2], ["b", 3]]) {
      const body = JSON.stringify({ id });
      const echo = await named(
        path,
        name,
        mode,
        (fetch) => textFrom(fetch(server.url + "/echo", post(body))),
      );
      assertEquals(JSON.parse(echo).sent, body);
    }
  }
  assertEquals(server.hits(), 3);
});

test("a tape counts, refreshes and removes only its own entries", async () => {
  await using server = await origin();
  const path = testFile();
  const get = (...pages) => async (fetch) => {
    const texts = [];
    for (const page of pages) {
      texts.push(await textFrom(fetch(server.url + page)));
    }
    return texts;
  };
  await taped(path, "record", get("/job"));
  assertEquals(await named(path, "a", "record", get("/job", "/job", "/old")), [
    "2",
    "3",
    "4",
  ]);
  assertEquals(await named(path, "a] b", "record", get("/job", "/job")), [
    "5",
    "6",
  ]);

  await using tape = await record(path, { name: "a", global: false });
  await get("/job")(tape.fetch);
  assertEquals(tape.unused, [
    `[a] GET ${server.url}/job #2`,
    `[a] GET ${server.url}/old`,
  ]);

  assertEquals(await named(path, "a", "refresh", get("/job")), ["7"]);
  assertEquals(await named(path, "a] b", "replay", get("/job", "/job")), [
    "5",
    "6",
  ]);
  assertEquals(
    (await namesIn(path)).map((name) => name.replace(server.url, "")),
    [
      "GET /job",
      "[a] GET /job",
      "[a%5D b] GET /job",
      "[a%5D b] GET /job #2",
    ],
  );
});

test("order and the values of secrets do not count", async () => {
  const { live, replayed, stored } = await bothWays(
    () => new Response("ok"),
    async (fetch, url) => [
      await textFrom(
        fetch(
          `${url}/?a=1&b=2&token=first1`,
          post('{"x":1,"y":{"password":"hunter2"}}'),
        ),
      ),
      await textFrom(
        fetch(url, post(new URLSearchParams("a=1&client_secret=hunter3"))),
      ),
      await textFrom(fetch(url, post("<a><password>hunter4</password></a>"))),
    ],
    {},
    async (fetch, url) => [
      await textFrom(
        fetch(
          `${url}/?token=other2&b=2&a=1`,
          post('{ "y": {"password": "y"}, "x": 1 }'),
        ),
      ),
      await textFrom(
        fetch(url, post(new URLSearchParams("client_secret=z&a=1"))),
      ),
      await textFrom(fetch(url, post("<a><password>z</password></a>"))),
    ],
  );
  assertEquals(replayed, live);
  assert(!/hunter|first/.test(stored), stored);
});

const MISSES = [
  ["/", "5", "/", "5000", "body is 5000, and was 5"],
  [
    "/",
    '{"a":{"id":1},"b":2}',
    "/",
    '{"a":{"id":2},"b":2}',
    "body.a.id is 2, and was 1",
  ],
  [
    "/",
    '{"id":9007199254740992}',
    "/",
    '{"id":9007199254740993}',
    "body.id is",
  ],
  ["/?page=1", "x", "/?page=2", "x", 'the parameter page is "2", and was "1"'],
  ["/", "é".repeat(200) + "old", "/", "é".repeat(200) + "new", 'éééold"'],
];
for (const [path, body, otherPath, otherBody, says] of MISSES) {
  test(`a miss says: ${says}`, async () => {
    const { run } = await bothWays(
      () => new Response(),
      (fetch, url) => fetch(url + path, post(body)),
    );
    await assertFails(
      () =>
        run("replay", (fetch, url) => fetch(url + otherPath, post(otherBody))),
      "NO_RECORDING",
      says,
    );
  });
}

for (const token of ["eyJhbGciOi.J9-long_token", "t-1"]) {
  test(`a login's token ${token} is masked, and requests that carry it still match`, async () => {
    const { live, replayed, stored } = await bothWays(
      ({ url }) =>
        url.endsWith("/login")
          ? new Response(`{ "access_token": "${token}", "expires_in": 60 }`)
          : Response.json({ seen: url.includes(token) && token }),
      async (fetch, url) => {
        const { access_token: t } = await (await fetch(url + "/login")).json();
        const next = await fetch(
          `${url}/me/${t}?t=${t}`,
          post(JSON.stringify({ t })),
        );
        return [t, (await next.json()).seen];
      },
    );
    assertEquals([live, replayed], [[token, token], ["REDACTED", "REDACTED"]]);
    assert(!stored.includes(token), stored);
    assertStringIncludes(
      stored,
      '{ "access_token": "REDACTED", "expires_in": 60 }',
    );
  });
}

test("a secret that the request sent is masked where the response repeats it", async () => {
  const headers = {
    authorization: "Basic " + btoa("ada:letmein"),
    "x-api-key": "sk-live/1234",
    cookie: "theme=dark; sid=0a1b2c3d",
  };
  const { stored } = await bothWays(
    () =>
      new Response(
        `${Object.values(headers)} letmein sk-live%2F1234 swordfish`,
      ),
    (fetch, url) => fetch(url, post('{"password":"swordfish"}', headers)),
  );
  assert(!/letmein|sk-live|0a1b2c3d|swordfish|YWRh/.test(stored), stored);
  assertStringIncludes(stored, "theme=dark");
});

test("a form's secrets are masked, and rate-limit and paging headers are kept", async () => {
  const headers = {
    "x-ratelimit-remaining": "9",
    "x-total-count": "3",
    "x-request-id": "a",
  };
  const { replayed } = await bothWays(
    () => new Response("access_token=gho_abc123&scope=repo", { headers }),
    async (fetch, url) => {
      const response = await fetch(url);
      return [
        await response.text(),
        ...Object.keys(headers).map((name) => response.headers.get(name)),
      ];
    },
  );
  assertEquals(replayed, ["access_token=REDACTED&scope=repo", "9", "3", null]);
});

test("a failure replays, and a refresh with no network loses nothing", async () => {
  const server = await origin();
  const path = testFile();
  const retry = async (fetch) => {
    const failure = await assertRejects(
      () => fetch(server.url + "/flaky"),
      Error,
    );
    return [failure.name, await textFrom(fetch(server.url + "/flaky"))];
  };
  const live = await named(path, "t", "record", retry).finally(server.close);
  const stored = textOf(path);
  assertEquals(await named(path, "t", "replay", retry), live);
  await assertRejects(() => named(path, "t", "refresh", retry));
  assertEquals(textOf(path), stored);
});

test("a client that was made before a tape, or under another, uses the one that is open", async () => {
  await using server = await origin();
  const path = testFile();
  const clients = [fetch];
  for (const name of ["a", "b"]) {
    await using _tape = await record(path, { name, mode: "record" });
    clients.push(fetch);
    for (const [i, client] of clients.entries()) {
      await textFrom(client(`${server.url}/${i}`));
    }
  }
  assertEquals((await namesIn(path)).map((name) => name[1] + name.at(-1)), [
    "a0",
    "a1",
    "b0",
    "b1",
    "b2",
  ]);

  // On a tape with no name, a saved fetch is still the way to the network.
  await using _tape = await record(path);
  assertEquals(await textFrom(clients[0](server.url)), "6");
});

const SPIES = {
  "passes its arguments on": (inner) => async (...args) =>
    await inner(...await args),
  "makes a Request of its own": (inner) => async (input, init) =>
    await inner(await new Request(input, init)),
};
for (const [what, wrap] of Object.entries(SPIES)) {
  test(`a spy that ${what} does not send a tape in circles`, async () => {
    await using server = await origin();
    const inner = fetch;
    globalThis.fetch = wrap(inner);
    try {
      await using _tape = await record(testFile(), {
        name: "a",
        mode: "record",
      });
      assertEquals(await textFrom(fetch(server.url)), "1");
    } finally {
      globalThis.fetch = inner;
    }
  });
}

test("a name that is missing is an error, and no tape without one", () =>
  assertFails(
    () => record(testFile(), { name: undefined }),
    "INVALID_ARGUMENT",
    "name",
  ));

test("a recording that was masked inside a word still replays", async () => {
  const path = file(
    withSection("@@ GET https://example.com/laREDACTED\nHTTP/1.1 201\n"),
  );
  const response = await taped(
    path,
    "replay",
    (fetch) => fetch("https://example.com/latest"),
    { redact: ["test"] },
  );
  assertEquals(response.status, 201);
});
