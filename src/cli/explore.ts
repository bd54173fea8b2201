import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join, resolve } from "node:path";
import { explorerHtml } from "../explorer/html";
import { sceneOfFile } from "../explorer/jobs/files";
import { type Scene, paperScene } from "../explorer/scene";
import { InputError, requireNumber } from "../numerics/input";
import { commitFiles } from "../report/commit";
import type { Flags } from "./solving/flags";
import { readRequest } from "./solving/request";
import { optionsFrom } from "./solving/source";

export type ExploreFlags = Flags & { readonly out?: string; readonly browser: boolean };

/** How long to wait, in milliseconds, for a program that opens pages to fail. */
const PATIENCE = 2000;

/** Read as `measure` reads it, so that a fault is told here and in the same words. */
function sceneFor(name: string | undefined, flags: Flags): Scene {
  if (name && existsSync(name) && statSync(name).isFIFO())
    throw new InputError(`${name} is a pipe. Save the shape to a file first.`);
  const { builtIn, file, at, reflect } = readRequest(name, flags);
  if (builtIn) requireNumber("In the explorer, L", Number(builtIn.length), 1e-6, 100);
  const scene = builtIn
    ? { ...paperScene(builtIn.name, builtIn.length), outside: Boolean(flags.outside) }
    : sceneOfFile(basename(name!), readFileSync(file!.path), optionsFrom(flags));
  return { ...scene, reflect, ...(flags.at !== undefined && { at }) };
}

function write(scene: Scene, out: string): string {
  const isFolder =
    /[\\/]$/.test(out) || (existsSync(out) ? statSync(out).isDirectory() : !extname(out));
  const path = isFolder ? join(out, "explorer.html") : out;
  if (!/^(\.html?)?$/i.test(extname(path)))
    throw new InputError(
      `The explorer is a web page, so its name must end in .html, not ${extname(path)}.`,
    );
  commitFiles(new Map([[path, explorerHtml(scene)]]));
  console.error(`Wrote ${path}`);
  return path;
}

/** Whether a browser seems to have taken the page. */
function openInBrowser(path: string): Promise<boolean> {
  const usual: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };
  const program = process.env.BROWSER || (usual[process.platform] ?? "xdg-open");
  return new Promise((done) => {
    const child = spawn(program, [path], { stdio: "ignore", detached: true });
    const timer = setTimeout(done, PATIENCE, true);
    const settle = (isOpen: boolean): void => {
      clearTimeout(timer);
      done(isOpen);
    };
    // Windows' explorer.exe exits with 1 when it succeeds.
    child.on("exit", (status) => settle(status === 0 || program === "explorer.exe"));
    child.on("error", () => settle(false)).unref();
  });
}

export async function runExplore(name: string | undefined, flags: ExploreFlags): Promise<void> {
  const scene = sceneFor(name, flags);
  const path = resolve(write(scene, flags.out ?? mkdtempSync(join(tmpdir(), "stadium-"))));
  if (flags.browser && !(await openInBrowser(path)))
    console.error("No browser could be started. Open that file in one, or name it in BROWSER.");
}

/** `stadium export explorer`. */
export function exportExplorer(
  targets: readonly string[],
  { out, ...flags }: { out: string; format?: string },
): void {
  if (targets.length > 1) throw new InputError("Export the explorer by itself.");
  const idle = Object.keys(flags).find((flag) => flag !== "format" || flags.format !== "html");
  if (idle)
    throw new InputError(`--${idle} does not apply to the explorer, which is one HTML page.`);
  if (out === "") throw new InputError("Name the file to write with --out.");
  write(paperScene("stadium"), out);
}
