// Runs in a project of its own. It prints the ports of an Express app, a
// Connect app, and a plain server.

import connect from "connect";
import express from "express";
import { load } from "inlay";
import { middleware, serve } from "inlay/serve";
import { once } from "node:events";
import { createServer } from "node:http";

const files = await load("site.js");
const assets = (options) =>
  middleware(serve(files, { root: "www", ...options }));

const apps = [express(), connect()].map((app) =>
  app
    .use((
      _request,
      response,
      next,
    ) => (response.setHeader("vary", "origin"), next()))
    .use("/ui", assets())
    .use("/based", assets({ base: "/based" }))
    .use("/outer", assets({ base: "/inner" }))
    .use(async (request, response) => {
      let body = "";
      for await (const chunk of request) body += chunk;
      response.end(`own ${request.url} ${body}`);
    })
    .use((error, _request, response, _next) =>
      response.writeHead(503).end(error.code)
    )
);
const servers = [...apps, assets()].map((app) =>
  createServer(app).listen(0, "127.0.0.1")
);
await Promise.all(servers.map((server) => once(server, "listening")));
console.log(JSON.stringify(servers.map((server) => server.address().port)));
