// The library as a web page gets it: bundled by esbuild and by Vite, and run in Chromium.
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build as esbuild } from "esbuild";
import type { Browser } from "playwright-core";
import { createLogger, build as vite } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, root } from "../notebook/support";
import { launchBrowser } from "./jupyter";

const project = emptyFolder();
let browser: Browser;
beforeAll(async () => {
  mkdirSync(join(project, "node_modules"));
  symlinkSync(root, join(project, "node_modules/bunimovich-stadium"), "junction");
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

function saved(name: string, text: string) {
  writeFileSync(join(project, name), text);
  return join(project, name);
}

/** Each returns the bundle's code, the files that went into it, and whatever it complained of. */
const BUNDLERS = {
  async esbuild(entry: string) {
    const { outputFiles, metafile, warnings } = await esbuild({
      entryPoints: [entry],
      bundle: true,
      write: false,
      metafile: true,
    });
    const { inputs } = Object.values(metafile.outputs)[0];
    const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
    return { code: outputFiles[0].text, files, warnings };
  },
  async vite(entry: string) {
    const warnings: string[] = [];
    const note = (message: string) => void warnings.push(message);
    const { output }: any = await vite({
      root: project,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...createLogger("silent"), warn: note, warnOnce: note, error: note },
      build: { write: false, rolldownOptions: { input: entry } },
    });
    const { code, modules } = output[0];
    const files = Object.keys(modules).filter((file) => modules[file].renderedLength > 0);
    return { code, files, warnings };
  },
};

/** Runs in Node and in Chromium, from this very text. */
const ALL_METHODS = `async function compute(library) {
  const { exactMeasure, fromVertices, inscribedPolygon, region, stadium } = library;
  const { solveAdaptive, solveSchwarzChristoffel, solveSymm, walkOnCircles } = library;
  const corner = fromVertices([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]].map(([x, y]) => ({ x, y })));
  const slit = region([stadium(1), [{ x: -1, y: 0.5 }, { x: 1, y: 0.5 }]]);
  const walk = (shape, options) => walkOnCircles(shape, { walks: 1e5, stop: 1e-5, ...options });
  return {
    exact: exactMeasure("stadium", 1, { digits: 40 }),
    solved: [
      solveAdaptive(corner, { tolerance: 1e-12 }),
      solveSymm(stadium(1), { nu: 64 }),
      solveSymm(stadium(1), { nu: 600 }),
      solveSchwarzChristoffel(inscribedPolygon(1, 100)),
    ].flatMap(({ pieces }) => pieces),
    walks: [
      await walk(stadium(1), { walks: 5e6, threads: 2 }),
      await walk(slit, { at: { x: 0, y: 0 } }),
      await walk(corner, { walks: 2000, kernel: "plain" }),
    ].map(({ hits, warnings }) => ({ hits, warnings })),
  };
}`;

/** The value that a script leaves in `answer`, and the page's errors. */
async function inPage(code: string, head = "") {
  saved("page.js", code);
  const html = `<!doctype html><meta charset="utf-8">${head}<script defer src="page.js"></script>`;
  const page = await browser.newPage({ offline: true });
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(pathToFileURL(saved("page.html", html)).href);
  expect(errors).toEqual([]);
  return page.evaluate(() => (globalThis as any).answer).finally(() => page.close());
}

let inNode: Promise<any> | undefined;

describe.each(Object.entries(BUNDLERS))("%s", (_, bundle) => {
  test("bundles everything with no warning, and Chromium gives Node's numbers", async () => {
    const source = `import * as library from "bunimovich-stadium";
      ${ALL_METHODS}
      globalThis.answer = compute(library);`;
    const { code, warnings } = await bundle(saved("all.js", source));
    expect(warnings).toEqual([]);
    const library = createRequire(join(project, "a.js"))("bunimovich-stadium");
    const expected = await (inNode ??= new Function(`return ${ALL_METHODS}`)()(library));
    const { solved, ...rest } = await inPage(code);
    // Engines round sines and powers differently, in the last place.
    solved.forEach((value, k) => expect(value).toBeCloseTo(expected.solved[k], 12));
    expect({ ...rest, solved: solved.length }).toEqual({
      ...expected,
      solved: expected.solved.length,
    });
  });

  test.each([
    // It solves long polygons with the core of Schwarz–Christoffel.
    ["solveAdaptive", "kerzman-stein", /monte-carlo|symm|christoffel.(index|rectangle)|exact/],
    ["walkOnCircles", "monte-carlo", /kerzman|symm|schwarz|exact|ml-matrix/],
    ["exactMeasure", "exact", /monte-carlo|kerzman|symm/],
  ])("takes %s and leaves the other solvers out", async (name, folder, others) => {
    const source = `import { ${name} } from "bunimovich-stadium"; globalThis.answer = ${name};`;
    const { files, warnings } = await bundle(saved("one.js", source));
    expect(warnings).toEqual([]);
    expect(files).toContainEqual(expect.stringContaining(`solvers/${folder}/`));
    expect(files.filter((file) => others.test(file.split("dist").at(-1)!))).toEqual([]);
  });
});

test("a web worker reports a walk's progress, and hears a request to stop", async () => {
  const source = `import { rectangle, walkOnCircles } from "bunimovich-stadium";
    const controller = new AbortController();
    onmessage = () => controller.abort(new Error("stopped"));
    const onProgress = (fraction) => fraction > 0 && postMessage(fraction);
    walkOnCircles(rectangle(1), { walks: 1e12, stop: 1e-6, onProgress, signal: controller.signal })
      .catch((error) => postMessage(error.message));`;
  const { code } = await BUNDLERS.esbuild(saved("worker.js", source));
  const page = `const worker = new Worker(URL.createObjectURL(new Blob([${JSON.stringify(code)}])));
    globalThis.answer = new Promise((resolve) => {
      worker.onmessage = ({ data }) => (typeof data === "number" ? worker.postMessage(0) : resolve(data));
    });`;
  expect(await inPage(page)).toBe("stopped");
});

test("a page that forbids WebAssembly still walks", async () => {
  const source = `import { stadium, walkOnCircles } from "bunimovich-stadium";
    globalThis.answer = walkOnCircles(stadium(1), { walks: 2e4, stop: 1e-4 });`;
  const { code } = await BUNDLERS.esbuild(saved("strict.js", source));
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src file:">`;
  const { p, error, warnings } = await inPage(code, policy);
  expect(Math.abs(p - 0.28183)).toBeLessThan(4 * error);
  expect(warnings).toEqual([expect.stringMatching(/WebAssembly is not available/)]);
});

test("import and require share one copy, in Node and in a bundle", async () => {
  saved("required.cjs", `module.exports = require("bunimovich-stadium");`);
  const entry = saved(
    "both.mjs",
    `import { InputError, boundary } from "bunimovich-stadium";
    import required from "./required.cjs";
    globalThis.answer = InputError === required.InputError && boundary(required.stadium(1).pieces).pieces.length;
    console.log(String(globalThis.answer));`,
  );
  expect(execFileSync(process.execPath, [entry], { encoding: "utf8" })).toBe("4\n");
  for (const bundle of Object.values(BUNDLERS))
    expect(await inPage((await bundle(entry)).code)).toBe(4);
});

test("loading the library in Node asks for none of Node's modules", () => {
  const script = `const Module = require("node:module");
    const [load, asked] = [Module._load, []];
    Module._load = (name, ...rest) => (asked.push(name), load(name, ...rest));
    require("bunimovich-stadium");
    console.log(JSON.stringify([asked.length > 10, asked.filter(Module.isBuiltin)]));`;
  const printed = execFileSync(process.execPath, ["-e", script], { cwd: project });
  expect(JSON.parse(String(printed))).toEqual([true, []]);
});
