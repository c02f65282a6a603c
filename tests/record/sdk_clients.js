// Runs in a project of its own: each client and shape of request, with a tape
// in the mode given or with none. It prints what each client saw.

import {
  GetObjectCommand,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { createClient } from "@supabase/supabase-js";
import axios from "axios";
import got from "got";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { record } from "inlay/record";
import ky from "ky";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import process from "node:process";
import OpenAI from "openai";

const [mode, url, secureUrl] = process.argv.slice(2);
const ca = readFileSync("cert.pem");
const headers = { authorization: "Bearer dummy-credential" };
const madeBefore = new Headers({ ...headers, "x-other": "kept" });

const s3 = new S3Client({
  endpoint: url,
  forcePathStyle: true,
  region: "us-east-1",
  credentials: { accessKeyId: "dummy", secretAccessKey: "dummy" },
  maxAttempts: 1,
});

function formData() {
  const form = new FormData();
  form.set("password", "dummy-password");
  form.set("file", new Blob(["a"]), "a.txt");
  return form;
}

async function bodyOf(request) {
  const [response] = await once(request, "response");
  const chunks = [];
  for await (const chunk of response) chunks.push(chunk);
  return `${response.statusCode} ${response.headers["content-encoding"]} ${
    Buffer.concat(chunks).toString("latin1")
  }`;
}
const post = async (path, init) =>
  await (await fetch(url + path, { method: "POST", headers, ...init })).text();

const CASES = {
  "a URL-encoded form": () =>
    post("/form", { body: new URLSearchParams({ a: "1" }) }),
  "a multipart form": () => post("/multipart", { body: formData() }),
  "a live URL": () =>
    mode === "replay" || post("/live", { body: formData() }).then(Boolean),
  "Headers made before the tape"() {
    madeBefore.set("authorization", "Bearer new-credential");
    return post("/headers", { headers: madeBefore });
  },
  "ky": () => ky.post(url + "/ky", { headers, body: formData() }).json(),
  "axios": async () =>
    (await axios.get(url + "/negotiated", { proxy: false })).data,
  "got": () => got.post(url + "/got", { json: { a: 1 } }).json(),
  "openai": async () =>
    (await new OpenAI({
      baseURL: url,
      apiKey: "dummy-credential",
      maxRetries: 0,
    }).audio.transcriptions
      .create({ model: "m", file: new File(["sound"], "a.wav") })).text,
  async "Supabase"() {
    const client = createClient(url, "dummy-credential", {
      auth: { persistSession: false, autoRefreshToken: false },
    });
    const { data, count } = await client.from("rows").select("*", {
      count: "exact",
    });
    return [data, count];
  },
  "an upload to S3": async () =>
    (await s3.send(
      new PutObjectCommand({
        Bucket: "bucket",
        Key: "large",
        Body: new Uint8Array(3 * 2 ** 20),
      }),
    )).ETag,
  async "an object that S3 holds as gzip"() {
    const object = await s3.send(
      new GetObjectCommand({
        Bucket: "bucket",
        Key: "packed",
        ChecksumMode: "ENABLED",
      }),
    );
    return [
      object.VersionId,
      object.Metadata,
      object.ContentEncoding,
      await object.Body.transformToString("base64"),
    ];
  },
  async "four calls over HTTPS"() {
    const counts = [];
    for (let i = 0; i < 4; i++) {
      counts.push(
        await bodyOf(https.request(secureUrl + "/count", { ca }).end()),
      );
    }
    return counts;
  },
  "100 Continue"() {
    const request = http.request(url + "/continue", {
      method: "PUT",
      headers: { expect: "100-continue" },
    });
    return bodyOf(request.on("continue", () => request.end("late")));
  },
  "a GET with a body": () =>
    bodyOf(
      http.request(url + "/search", { headers: { "content-length": 2 } }).end(
        "{}",
      ),
    ),
  "a body in chunks"() {
    const request = http.request(url + "/chunks", {
      method: "POST",
      auth: "a:dummy-password",
    });
    request.write("one");
    return bodyOf(request.end("two"));
  },
  "http-proxy-agent": () =>
    bodyOf(
      http.get("http://127.0.0.1:9/proxied", {
        agent: new HttpProxyAgent(url),
      }),
    ),
  "https-proxy-agent": () =>
    bodyOf(
      https.get(secureUrl + "/tunnelled", {
        ca,
        agent: new HttpsProxyAgent(url),
      }),
    ),
  async "a client's own time-out"() {
    if (mode === "replay") return true;
    const request = http.get(url + "/silent", { timeout: 20 }).on(
      "error",
      () => {},
    );
    await once(request, "timeout");
    return request.destroy().destroyed;
  },
  async "an upload that is destroyed"() {
    const request = http.request(url + "/half", { method: "PUT" });
    await new Promise((written) => request.write("half", written));
    return (await once(request.destroy(new Error("given up")), "error"))[0]
      .message;
  },
};

const seen = {};
for (const [name, run] of Object.entries(CASES)) {
  const live = ({ pathname }) => pathname === "/live";
  const tape = mode !== "none" &&
    await record("tapes.js", { name, mode, live });
  seen[name] = await run();
  if (tape) await tape.close();
}
console.log(JSON.stringify(seen));
s3.destroy();
// Deno keeps the connection of a destroyed request open, with or without a tape.
if (globalThis.Deno) process.exit();
