// A test that carries its HTTP responses, and so runs offline.
//
//   deno test examples/releases.test.ts
//   bun test examples/releases.test.ts
//
// These were typed. Against a real server, INLAY_RECORD=1 writes them.
import { deepEqual, rejects } from "node:assert/strict";
import { test } from "node:test";
import { record } from "inlay/record";

/** The code under test: every version of a project, page after page. */
async function versionsOf(project: string): Promise<string[]> {
  const versions: string[] = [];
  let url: string | undefined = `https://api.example.com/${project}/releases`;
  while (url) {
    const response: Response = await fetch(url);
    if (!response.ok) throw new Error(`${project}: ${response.statusText}`);
    versions.push(...await response.json());
    url = response.headers.get("link")?.match(/<(.+?)>; rel="next"/)?.[1];
  }
  return versions;
}

test("versionsOf() follows every page", async (t) => {
  await using _tape = await record(import.meta, { name: t.name });
  deepEqual(await versionsOf("kettle"), ["2.0.0", "1.1.0", "1.0.0"]);
});

test("versionsOf() names a project that is missing", async (t) => {
  await using _tape = await record(import.meta, { name: t.name });
  await rejects(versionsOf("teapot"), /teapot: Not Found/);
});

/*! __DATA__
@@ [versionsOf() follows every page] GET https://api.example.com/kettle/releases
HTTP/1.1 200 OK
content-type: application/json
link: <https://api.example.com/kettle/releases?page=2>; rel="next"

["2.0.0", "1.1.0"]
@@ [versionsOf() follows every page] GET https://api.example.com/kettle/releases?page=2
HTTP/1.1 200 OK
content-type: application/json

["1.0.0"]
@@ [versionsOf() names a project that is missing] GET https://api.example.com/teapot/releases
HTTP/1.1 404 Not Found
*/
