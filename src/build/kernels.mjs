// Compiles each AssemblyScript kernel, FOLDER/assembly/NAME.ts, into FOLDER/NAME.wasm.ts: a module
// that holds the WebAssembly as text, so that no file has to be found when it runs. Give its
// `binary` to `kernelLoader` in numerics/webassembly.ts. A kernel's parts go in assembly/parts, or
// are portable files: see numerics/portable.ts.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

// The first time that any memory grows, V8 throws away all the code that it has compiled for typed
// arrays. So each starts with 16 MB, which costs nothing until it is used.
const FLAGS =
  "-O3 --noAssert --uncheckedBehavior always --runtime stub --enable simd --initialMemory 256".split(
    " ",
  );

const root = join(import.meta.dirname, "..");
const entries = readdirSync(root, { recursive: true })
  .filter((path) => path.endsWith(".ts") && basename(dirname(path)) === "assembly")
  .map((path) => join(root, path));

/** The text of a file and of all that it imports, by path, as the compiler is to see it. */
function sourcesOf(path, sources = new Map()) {
  if (sources.has(path)) return sources;
  // A portable file may have a twin among the parts, which uses what only a kernel has.
  const twin = join(dirname(path), "assembly/parts", basename(path));
  const text = readFileSync(existsSync(twin) ? twin : path, "utf8")
    .replace(/^import type .*/gm, "")
    .replace(/^import \{[^}]*\}/gm, (names) => names.replaceAll("type ", ""));
  sources.set(path, text);
  for (const [, name] of text.matchAll(/ from "(\.[^"]*)";/g))
    sourcesOf(join(dirname(path), `${name}.ts`), sources);
  return sources;
}

async function compile(entry, sources) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main([entry, "--outFile", "kernel.wasm", ...FLAGS], {
    readFile: (name, folder) => sources.get(resolve(folder, name)) ?? null,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} does not compile.\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}

for (const entry of entries) {
  // The compiler takes seconds to load, so a kernel whose sources are unchanged is left alone.
  const sources = sourcesOf(entry);
  const digest = createHash("sha256").update([...FLAGS, ...sources.values()].join());
  const heading = `// Made by build/kernels.mjs from sources with the digest ${digest.digest("hex")}.\n`;
  const target = join(dirname(entry), "..", basename(entry).replace(/ts$/, "wasm.ts"));
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(heading)) continue;
  const binary = await compile(entry, sources);
  writeFileSync(target, `${heading}export const binary: string = "${binary}";\n`);
}
