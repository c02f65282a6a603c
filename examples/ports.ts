// A table in the unnamed text, read line by line.
//
//   deno run examples/ports.ts postgres
import process from "node:process";
import { load } from "inlay";

const files = await load(import.meta);
const query = process.argv[2]?.toLowerCase() ?? "";

let found = false;
for (const line of files.lines()) {
  const [port, service, purpose] = line.split("|").map((cell) => cell.trim());
  if (port !== query && !service.includes(query)) continue;
  console.log(`${port.padStart(5)}  ${service.padEnd(10)}  ${purpose}`);
  found = true;
}
if (!found) {
  console.error("No port or service matches.");
  process.exitCode = 1;
}

/*! __DATA__
22    | ssh        | remote shell
25    | smtp       | mail between servers
53    | dns        | name lookup
80    | http       | the web
443   | https      | the web, encrypted
993   | imaps      | mailboxes, encrypted
3306  | mysql      | database
5432  | postgresql | database
6379  | redis      | key-value store
27017 | mongodb    | database
*/
