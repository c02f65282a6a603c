// What the samples of version 2 were made from.

export const CONTENT = {
  Makefile: "all:\n\tcc a.c\n\t\t@echo done\n",
  "logs/": "",
  "mixed.c": "\ta\n\tb\n    c\n",
  "pure.js": "var a = /* @__PURE__ */ f();\n//# sourceMappingURL=a.map\n",
  "site.css": "p { margin: 0 }\n".repeat(99),
};

export const OPTIONS = { name: "a [named] tape", ignorePort: true };

const post = (body) => ({ method: "POST", body });

/** Each with the text of its response; null if it got none. */
export const REQUESTS = [
  ["/login", post('{"user":"ada","password":"any"}'), '{"access_token":"REDACTED"}'],
  ["/me/REDACTED?b=2&a=1", {}, "me"],
  ["/form", post(new URLSearchParams("b=2&a=1")), "form"],
  ["/text", post("plain é"), "text"],
  ["/bytes", post(Uint8Array.of(0, 255)), "bytes"],
  ["/flaky", {}, null],
  ["/flaky", {}, "flaky"],
];
