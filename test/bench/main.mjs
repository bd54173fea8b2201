// npm run bench [-- PART...]. Needs gcc, and Python with SciPy. See docs/methods/performance.md.
import { availableParallelism, cpus } from "node:os";
import { adaptive, exact, trial } from "./beyond.mjs";
import { bias, polygons, reproduce, startup, symm, walks } from "./paper.mjs";
import { cases, holes, laplace, longest, outlines, points } from "./regions.mjs";
import { regionWalks } from "./walks.mjs";

const usual = {
  walks,
  regionWalks,
  symm,
  polygons,
  startup,
  exact,
  adaptive,
  cases,
  holes,
  laplace,
  points,
  outlines,
  longest,
  reproduce,
};
const parts = { ...usual, bias, trial };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(usual);

const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`There is no part "${unknown}". There are ${Object.keys(parts).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
for (const name of chosen) {
  await parts[name]();
  console.log();
}
