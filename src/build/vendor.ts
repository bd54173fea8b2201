// The build's last step: puts the parts that we use of four heavy packages in dist/node_modules,
// where Node finds them for our code and nobody else's. As dependencies they would bring those who
// install us 600 MB, an old `tsc`, install scripts, and packages with advisories, since `overrides`
// holds only in a checkout. Their own files are copied; only danfo's dependencies are bundled.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { manifestOf, notices } from "./notices";

const root = resolve(__dirname, "..", "..");
const sources = join(root, "src", "build");
const vendor = join(root, "dist", "node_modules");
const stampFile = join(__dirname, "vendor-stamp.json");

/** The folder of the package `name`, as the package in the folder `from` sees it. */
function installed(name: string, from = root): string {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  if (from === dirname(from)) throw new Error(`${name} is not installed. Run npm ci.`);
  return installed(name, dirname(from));
}

const filesUnder = (folder: string): string[] =>
  (readdirSync(folder, { recursive: true }) as string[])
    .map((file) => file.replaceAll(sep, "/"))
    .filter((file) => !file.includes("node_modules/") && statSync(join(folder, file)).isFile());

/** Copies the wanted files of a package, for all our code or for one other package alone. */
function copy(name: string, wanted: RegExp | string[], owner?: string): string {
  const from = installed(name, owner && installed(owner));
  const to = owner ? join(vendor, owner, "node_modules", name) : join(vendor, name);
  const files = Array.isArray(wanted) ? wanted : filesUnder(from).filter((it) => wanted.test(it));
  for (const file of ["package.json", ...files]) cpSync(join(from, file), join(to, file));
  return from;
}

function copyZeromq(): string[] {
  const manifest = readFileSync(join(installed("zeromq"), "build", "manifest.json"), "utf8");
  const addons = Object.values<string>(JSON.parse(manifest)).map((it) => it.replaceAll("\\", "/"));
  const code = filesUnder(installed("zeromq")).filter((file) => /^lib\/.*\.js$/.test(file));
  return [
    copy("zeromq", [...code, ...["manifest.json", ...addons].map((file) => `build/${file}`)]),
    copy("cmake-ts", ["build/loader.js"], "zeromq"),
  ];
}

const TYPES = /\.d\.ts$/;

const copyPackages = (): string[] => [
  copy("tslab", /^dist\//),
  copy("@tslab/typescript-for-tslab", /^lib\/(typescript\.js|lib\.(.*\.)?d\.ts)$/, "tslab"),
  copy("semver", /^(?!bin).*\.js$/, "tslab"),
  copy("@types/node", TYPES, "tslab"),
  copy("undici-types", TYPES, "tslab"),
  ...copyZeromq(),
  copy("plotly.js", ["dist/plotly-cartesian.min.js", "dist/plotly.min.js"]),
  copy("@types/plotly.js", TYPES),
  copy("danfojs-node", /^dist\//),
];

/** What danfo requires, and where a smaller or safer entry of ours stands for the package's own. */
const DANFO_REQUIRES: Readonly<Record<string, string | null>> = {
  "@tensorflow/tfjs": join(sources, "tensorflow", "parts.mjs"),
  mathjs: join(sources, "mathjs.mjs"),
  "node-fetch": null,
  papaparse: null,
  request: null,
  "stream-json": null,
  "stream-json/streamers/StreamArray": null,
  table: null,
  xlsx: null,
};

/** These are a third of danfo's time to load, and serve only to read Excel files and URLs. */
const SELDOM_USED = ["request", "xlsx"];

/** Stands for the bundle beside it, which it loads when first used. Neither is an ES module. */
const ON_FIRST_USE = `const load = () => module.require("./bundle.js");
module.exports = new Proxy(function () {}, {
  get: (_, name) => (name === "__esModule" ? false : load()[name]),
  apply: (_, self, parts) => Reflect.apply(load(), self, parts),
});
`;

/** Returns the folders of the packages whose code went into the bundles. */
async function bundleForDanfo(): Promise<string[]> {
  const { build } = await import("esbuild");
  const paths = [installed("danfojs-node")];
  const outdir = join(vendor, "danfojs-node", "node_modules");
  const { metafile } = await build({
    entryPoints: Object.entries(DANFO_REQUIRES).map(([name, entry]) => ({
      in: entry ?? require.resolve(name, { paths }),
      out: `${name}/${SELDOM_USED.includes(name) ? "bundle" : "index"}`,
    })),
    outdir,
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    target: "node20",
    // TensorFlow's chained operations exist only among its ES modules.
    alias: Object.fromEntries(
      ["core", "backend-cpu", "layers", "converter", "data"]
        .map((part) => `@tensorflow/tfjs-${part}`)
        .flatMap((name) => [
          [name, `${name}/dist/index.js`],
          [`${name}/dist`, `${name}/dist`],
        ]),
    ),
    minifyWhitespace: true,
    metafile: true,
    logLevel: "error",
  });
  for (const name of SELDOM_USED) writeFileSync(join(outdir, name, "index.js"), ON_FIRST_USE);
  return Object.values(metafile.outputs)
    .flatMap((output) => Object.keys(output.inputs))
    .flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [])
    .map((folder) => resolve(root, folder));
}

/** Changes with these scripts, and with the version of any package that they took code from. */
function fingerprint(packages: readonly string[]): string {
  const hash = createHash("sha256");
  for (const file of filesUnder(sources).sort()) hash.update(readFileSync(join(sources, file)));
  for (const folder of packages.map((it) => join(root, it))) {
    hash.update(existsSync(folder) ? JSON.stringify(manifestOf(folder)) : basename(folder));
  }
  return hash.digest("hex");
}

async function main(): Promise<void> {
  if (existsSync(stampFile) && existsSync(vendor)) {
    const stamp = JSON.parse(readFileSync(stampFile, "utf8"));
    if (stamp.fingerprint === fingerprint(stamp.packages)) return;
  }
  for (const old of [stampFile, vendor]) rmSync(old, { recursive: true, force: true });
  const folders = [...new Set([...copyPackages(), ...(await bundleForDanfo())])];
  writeFileSync(join(root, "dist", "THIRD-PARTY-NOTICES.txt"), notices(folders));
  const packages = folders.map((folder) => relative(root, folder));
  writeFileSync(stampFile, JSON.stringify({ packages, fingerprint: fingerprint(packages) }));
}

void main();
