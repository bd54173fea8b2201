// `stadium lab`: the user's own Jupyter, with our kernel on its search path for this run only.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { packageRoot } from "../report/locations";
import { commitFiles } from "../report/commit";
import { commandFolder, namesIn } from "./folders";
import { KERNEL_NAMES, KERNEL_SPEC } from "./kernel/identity";
import { manualFiles } from "./manual";

const FRONT_ENDS = ["jupyter-lab", "jupyter-notebook", "jupyter-nbclassic"];

/** Writes a kernel specification under a Jupyter data folder, and returns where. */
function writeKernelSpec(jupyterData: string, name: string): string {
  const spec = {
    argv: [process.execPath, join(__dirname, "kernel", "launcher.js"), "{connection_file}"],
    ...KERNEL_SPEC,
    // Windows has no signals.
    interrupt_mode: "message",
  };
  const folder = join(jupyterData, "kernels", name);
  commitFiles(new Map([[join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`]]));
  return folder;
}

/** Where Jupyter and VS Code look for the user's own kernels. */
function userJupyterData(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32" && APPDATA) return join(APPDATA, "jupyter");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Gives the user each of these files that their folder lacks. */
function copyMissing(folder: string, files: Map<string, string | Buffer>, noun: string): void {
  const missing = [...files].filter(([file]) => !existsSync(join(folder, file)));
  commitFiles(new Map(missing.map(([file, contents]) => [join(folder, file), contents])));
  if (missing.length > 0) console.error(`Copied ${missing.length} ${noun} to ${folder}.`);
}

/** Lays a project out as a checkout is, so that links hold. Returns the folder of notebooks. */
function furnish(project: string): string {
  const ours = join(packageRoot, "notebooks");
  if (project === packageRoot) return ours;
  const names = namesIn(ours, ".ipynb").map((it) => `${it}.ipynb`);
  const notebooks = new Map(names.map((name) => [name, readFileSync(join(ours, name))]));
  copyMissing(join(project, "notebooks"), notebooks, "notebooks");
  try {
    copyMissing(join(project, "docs"), manualFiles(), "files of the manual");
    mkdirSync(join(project, "data"), { recursive: true });
  } catch (error) {
    console.error(`Going on without docs or data: ${(error as Error).message}`);
  }
  return join(project, "notebooks");
}

/** Not a bare `pip install`, which the Pythons of Debian and Homebrew refuse. */
function adviceWithoutJupyter(): string {
  const byPlatform: Partial<Record<NodeJS.Platform, string>> = {
    darwin: "brew install jupyterlab",
    win32: "py -m pip install jupyterlab",
    linux: "sudo apt install jupyter-notebook   (Debian, Ubuntu)",
  };
  const inCheckout = process.env.npm_lifecycle_event === "lab";
  const register = inCheckout ? "npm run lab -- --register" : "npx stadium lab --register";
  const installs = [
    byPlatform[process.platform] ?? [],
    "pipx install jupyterlab",
    "uv tool install jupyterlab",
  ].flat();
  return [
    "Jupyter was not found. Install it with one of these, and try again:",
    ...installs.map((command) => `  ${command}`),
    "Or use VS Code with its Jupyter extension, which needs no Python, after:",
    `  ${register}`,
  ].join("\n");
}

/** The option that opens a front end on the notebooks, although it serves the folder above. */
function startPage(program: string, version: string): string {
  if (program === "jupyter-lab") return "--LabApp.default_url=/lab/tree/notebooks";
  const isClassic = program === "jupyter-nbclassic" || parseInt(version) < 7;
  return `--${isClassic ? "NotebookApp" : "JupyterNotebookApp"}.default_url=/tree/notebooks`;
}

function findFrontEnd(): { program: string; version: string } | undefined {
  for (const program of FRONT_ENDS) {
    // A program left behind by an uninstalled front end is on the path but does not run.
    const { status, stdout } = spawnSync(program, ["--version"], { encoding: "utf8" });
    if (status === 0) return { program, version: stdout };
  }
}

/** Registers the kernel for the current user. Another tslab kernel of theirs is left alone. */
export function registerKernel(): void {
  const data = userJupyterData();
  const existing = join(data, "kernels", "tslab", "kernel.json");
  const taken = existsSync(existing) && !readFileSync(existing, "utf8").includes("(stadium)");
  const folder = writeKernelSpec(data, KERNEL_NAMES[taken ? 1 : 0]);
  const notebooks = furnish(commandFolder());
  console.log(`Registered the kernel in ${folder}. Delete that folder to undo it.`);
  console.log(`In VS Code, open a notebook in ${notebooks} and pick "TypeScript (stadium)".`);
}

/** Runs Jupyter until it ends, and returns its exit status. */
export async function openLab(jupyterArguments: readonly string[]): Promise<number> {
  const frontEnd = findFrontEnd();
  if (!frontEnd) {
    console.error(adviceWithoutJupyter());
    return 1;
  }
  const project = commandFolder();
  const notebooks = furnish(project);
  const kernels = mkdtempSync(join(tmpdir(), "stadium-kernel-"));
  try {
    writeKernelSpec(kernels, "tslab");
    const JUPYTER_PATH = [kernels, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
    const given = (option: RegExp): boolean => jupyterArguments.some((it) => option.test(it));
    const ownRoot = given(/^--(\w+\.)?(notebook[-_]dir|root_dir)/);
    const options = [
      ...(given(/^--ip/) ? [] : ["--ip=127.0.0.1"]),
      ...(ownRoot ? [] : [`--notebook-dir=${project}`]),
      ...(ownRoot || given(/default_url/) ? [] : [startPage(frontEnd.program, frontEnd.version)]),
      // As in a container. Jupyter refuses to start as root unless told to.
      ...(process.getuid?.() === 0 && !given(/^--allow-root/) ? ["--allow-root"] : []),
    ];
    const jupyter = spawn(frontEnd.program, [...options, ...jupyterArguments], {
      cwd: notebooks,
      env: { ...process.env, JUPYTER_PATH },
      stdio: "inherit",
    });
    // A terminal sends Ctrl-C to Jupyter as well, which then asks before it stops.
    process.on("SIGINT", () => process.stdin.isTTY || jupyter.kill("SIGTERM"));
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => jupyter.kill("SIGTERM"));
    const [status] = await once(jupyter, "exit");
    return status ?? 1;
  } finally {
    rmSync(kernels, { recursive: true, force: true });
  }
}
