// Writes what a release itself gives for its stored program and commands:
//
//     node test/releases/record.mjs 0.1.0-bfe6e91 A_BUILT_CHECKOUT_OF_THAT_COMMIT
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { commandLines, observeCommand } from "./commands.mjs";
import { projectOf, runProgram, storedPath } from "./support.mjs";

const [release, checkout] = process.argv.slice(2);
const folder = projectOf(release, resolve(checkout));

function store(file, seen) {
  const lines = Object.entries(seen).map((entry) =>
    entry.map((it) => JSON.stringify(it)).join(": "),
  );
  writeFileSync(storedPath(release, file), `{\n${lines.join(",\n")}\n}\n`);
}

const { seen, crashes } = runProgram(release, folder);
if (crashes.length > 0) throw new Error(crashes.join("\n"));
store("program.json", seen);

const main = join(resolve(checkout), "dist/cli/main.js");
const commands = {};
for (const line of commandLines(release)) {
  const options = { cwd: folder, encoding: "utf8" };
  const result = spawnSync(process.execPath, [main, ...line.split(" ")], options);
  if (result.status !== 0) console.error(`${line}: status ${result.status}\n${result.stderr}`);
  Object.assign(commands, observeCommand(line, result, folder));
}
store("commands.json", commands);
rmSync(folder, { recursive: true });
