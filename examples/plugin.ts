// A plugin of your own: it reads and writes `.env` entries.
import { load } from "inlay";
import { expectText, InlayError, type Plugin } from "inlay/plugin";

type Settings = Record<string, string>;

function dotenv(): Plugin {
  return (host) => host.addFormat("env", { read, write });
}

function read(input: unknown): Settings {
  return Object.fromEntries(
    expectText(input).split(/\r?\n/).flatMap((line, index) => {
      if (/^\s*(#|$)/.test(line)) return [];
      const pair = /^(\w+)=(.*)$/.exec(line);
      if (pair) return [pair.slice(1)];
      // Inlay adds the entry, and turns this line into the script's.
      throw new InlayError("INVALID_CONTENT", "is not NAME=value", {
        line: index + 1,
      });
    }),
  );
}

function write(settings: Settings): string {
  return Object.entries(settings).map((pair) => pair.join("=") + "\n").join("");
}

// `inlay types` cannot know what this plugin gives, so the type is written here.
const files = await load<Record<string, Settings>>(import.meta, {
  plugins: [dotenv()],
});
const settings = { ...files.get("defaults.env"), ...files.get("staging.env") };
console.log(`Serving ${settings.HOST} with ${settings.WORKERS} workers`);

/*! __DATA__
@@ defaults.env
# Every stage starts from these.
HOST=localhost
WORKERS=2
@@ staging.env
HOST=staging.example.com
*/
