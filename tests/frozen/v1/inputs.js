// What was given to the writer and to the tape to make these samples.

const form = new FormData();
form.set("user", "ada");
form.set("file", new File(["one\n"], "a.txt"));

export const CONTENT = {
  "empty": "",
  "style.css": "/* a */ \n@@ b\n</script>\u00a0\\/\n",
  "dir/é.bat": "one\r\ntwo\r\n",
  "mixed": "a\r\nb\nc",
  "notes (2)": "1\n",
  "long.txt": "the same line\n".repeat(40),
  "bytes.bin": Uint8Array.from({ length: 80 }, (_, i) => i * 37),
};

export const OPTIONS = {
  postParams: ["user"],
  cookies: ["lang"],
  matchBody: true,
  redact: ["s3cr3t"],
};

const at = (path) => `http://127.0.0.1:8471${path}`;
const post = (body) => ({ method: "POST", body });

/** Each request, and the status and body that it got. */
export const REQUESTS = [
  [at("/moved"), {}, 200, "*/\n@@ é\r\nend"],
  [at("/binary"), {}, 200, Uint8Array.of(0, 255, 10)],
  [at("/count"), {}, 201, "1"],
  [at("/count"), {}, 201, "2"],
  [at("/count?token=a&q=s3cr3t&glob=**/x"), {}, 201, "3"],
  [at("/count"), { headers: { cookie: "id=1; lang=en" } }, 201, "4"],
  [at("/count"), post('{"user":"a,b","note":"s3cr3t"}'), 201, "5"],
  [at("/count"), post(new URLSearchParams("user=ada&password=x")), 201, "6"],
  [at("/count"), post(form), 201, "7"],
];
