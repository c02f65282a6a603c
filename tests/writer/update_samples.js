// Entries as people type them, for the tests of update().

export const SAMPLES = {
  "a.yaml": `# keep me
port: 1 # the port
id: 1234567890123456789
version: 1.10
ref: !Ref Bucket
nothing:

server:
    host:   'example.com'
    # above the list
    paths:
    - /a # first
    - "/b"

    - name: c
      size: 0x10
    flow: [ 1,2 , { a: b } ]
    note: |-
        one line
tall: [
  one, # first
  two,
]
empty: {}
# the end
`,
  "a.jsonc": `// keep me
{
\t"port" : 1, // the port
\t"id": 1234567890123456789,
\t"version": 1.10,

\t/* above */
\t"server": {
\t\t"host": "\\u0065xample.com",
\t\t"paths": [
\t\t\t"/a", // first
\t\t\t{ "name": "c", "size": 1e3 },
\t\t],
\t\t"flow": [1,2 , [ ]]
\t\t// the end
\t},
\t"empty": {},
}
`,
  "a.json": `{
    "z": 1.10,
    "list": [1, 2, {"a": null}],
    "a": {
        "b": true
    }
}`,
  "b.json": '{"n":1,"list":[{"a":"b"},[]]}\n',
  "a.toml": `# keep me

port = 1 # the port
id   = 1234567890123456789
version = 1.10
day = 2024-03-01
flow = [1, 2, 3]
tall = [
  "one", # first
  "two",
]

[server]
  host = 'example.com'
  size = 0x10
  inner = { a = "b" }

[[paths]]
name = "a" # first

[[paths]]
name = "b"
`,
  "a.csv":
    'sep=;\nname; price;;note\n"Ann";1,50;;\n\nBob;002;; "a;b"\nCy;3;;\'=1\n',
  "a.tsv": "b\ta\n1\tx y\n2\tz",
};
