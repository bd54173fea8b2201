// Running an example of a command line, and holding it to the output that the page shows.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { stadium } from "../cli/support";
import { read, root } from "./pages";

/** These serve until they are stopped, so here only their flags are checked. Each has its own tests. */
const SERVERS = ["lab", "explore"];

/** npm's commands install, build or test the whole package. A script need only exist. */
function checkNpm([command, script]: string[]) {
  if (["ci", "install"].includes(command)) return;
  const { scripts } = JSON.parse(read("package.json"));
  expect(Object.keys(scripts)).toContain(command === "run" ? script : command);
}

async function runStadium(args: string[], folder: string) {
  if (SERVERS.includes(args[0])) {
    const { stdout: help } = await stadium([args[0], "--help"]);
    // What follows an equals sign is for Jupyter.
    for (const flag of args.filter((word) => /^--[^=]*$/.test(word))) expect(help).toContain(flag);
    return "";
  }
  const { status, stdout, stderr } = await stadium(args, folder);
  expect(status, `stadium ${args.join(" ")}\n${stderr}`).toBe(0);
  return stdout;
}

function runEsbuild(args: string[], folder: string) {
  const modules = join(root, "node_modules");
  const options = { cwd: folder, env: { ...process.env, NODE_PATH: modules } };
  const { status, stderr } = spawnSync(join(modules, ".bin/esbuild"), args, options);
  expect(status, String(stderr)).toBe(0);
  return "";
}

/** Runs one command, which may end in `> FILE`, and gives what it printed. */
async function runCommand(command: string, folder: string) {
  const [line, file] = command.split(" > ");
  const words = line.match(/"[^"]*"|\S+/g)!.map((word) => word.replace(/^"(.*)"$/, "$1"));
  const [program, tool, ...args] = words;
  if (program === "npm") {
    checkNpm([tool, ...args]);
    return "";
  }
  expect(["npx stadium", "npx esbuild"], command).toContain(`${program} ${tool}`);
  const printed = tool === "stadium" ? await runStadium(args, folder) : runEsbuild(args, folder);
  if (file) writeFileSync(join(folder, file.trim()), printed);
  return printed;
}

/** Dots stand for anything that the page leaves out. */
function patternOf(shown: string) {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return shown.split("…").map(literal).join("[^]*");
}

/** A block of commands, one a line. A line that ends in `# → TEXT` must print that text. */
export async function runShell(text: string, folder: string) {
  for (const line of text.split("\n")) {
    const [commands, comment = ""] = line.split(/(?:^|\s+)# /);
    let printed = "";
    for (const command of commands.split("&&").filter((it) => it.trim()))
      printed += await runCommand(command.trim(), folder);
    if (comment.startsWith("→ ")) expect(printed).toMatch(new RegExp(patternOf(comment.slice(2))));
  }
}

/** A block of commands that start with `$ `, each followed by all that it prints. */
export async function runConsole(text: string, folder: string) {
  for (const exchange of text.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = exchange.trimEnd().split("\n");
    const printed = await runCommand(command, folder);
    expect(printed.trimEnd()).toMatch(new RegExp(`^${patternOf(shown.join("\n"))}$`));
  }
}
