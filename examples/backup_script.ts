// Writes a shell script from a template. Any folder name stays one word.
//
//   deno run examples/backup_script.ts "My Notes" backups > backup.sh
import process from "node:process";
import { load } from "inlay";
import { render } from "inlay/template";

const [source, target] = process.argv.slice(2);
if (!source) {
  console.error("Usage: backup_script.ts SOURCE [TARGET]");
  process.exit(2);
}

const files = await load<Entries>(import.meta);
const defaults = { target: "backups" };
// The shell's own $(date …) has no value here, so it passes through.
process.stdout.write(
  render(files, "backup.sh", [{ source, target }, defaults]),
);

// The entries' types. `inlay types` wrote them, and Inlay keeps them current.
// prettier-ignore
// deno-fmt-ignore
export type Entries = {
  "": never;
  "backup.sh": string;
};
// End of the entries' types.

/*! __DATA__
@@ backup.sh
#!/bin/sh
set -eu
source=$(source)
target=$(target)
archive="$target/$(date +%Y-%m-%d).tar.gz"

mkdir -p -- "$target"
tar -czf - -C "$source" . > "$archive"
printf 'Saved %s\n' "$archive"
*/
