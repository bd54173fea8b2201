import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { here, scratch, timeProcess } from "./harness.mjs";

export function walkInC(walks, stop) {
  const program = join(scratch, "walk");
  if (!existsSync(program)) {
    timeProcess("gcc", [
      "-O3",
      "-march=native",
      "-o",
      program,
      join(here, "baseline/walk.c"),
      "-lm",
    ]);
  }
  const { seconds, stdout } = timeProcess(program, [String(walks), String(stop)]);
  return { seconds, p: Number(stdout.split(/\s+/)[1]) };
}

let python;

export function inNumPy(script, ...args) {
  python ??= [process.env.PYTHON, "python3", "/usr/bin/python3"].find(
    (candidate) => candidate && spawnSync(candidate, ["-c", "import scipy"]).status === 0,
  );
  if (!python) throw new Error("The baselines need Python with SciPy. Set PYTHON to one.");
  const { seconds, stdout } = timeProcess(python, [
    join(here, "baseline", script),
    ...args.map(String),
  ]);
  return { seconds, p: parseFloat(stdout) };
}

/** The SIMD kernel's rival at L = 1: the same batch and table of directions, in scalar JavaScript. */
export function tunedScalarWalk(walks, stop) {
  const directions = Float64Array.from({ length: 4096 }, (_, k) =>
    (k & 1 ? Math.sin : Math.cos)((Math.PI * (k >> 1)) / 1024),
  );
  const batch = new Float64Array(1024);
  const state = Int32Array.of(1, 2, 3, 4, 0);
  let launched = 0;
  for (let end = 0; launched < walks || end > 0;) {
    const fresh = Math.min(walks - launched, (batch.length - end) / 2);
    batch.fill(0, end, end + 2 * fresh);
    launched += fresh;
    end = scalarSweep(batch, end + 2 * fresh, directions, state, stop);
  }
  return state[4] / walks;
}

/** `state` holds SFC32's four words, then the hits. */
function scalarSweep(batch, size, directions, state, stop) {
  let [a, b, c, counter, hits] = [state[0], state[1], state[2], state[3], state[4]];
  let end = 0;
  for (let slot = 0; slot < size; slot += 2) {
    const bits = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + bits) | 0;
    const x = batch[slot];
    const y = batch[slot + 1];
    const beyond = Math.abs(x) - 1;
    const past = (beyond + Math.abs(beyond)) / 2;
    const radius = 1 - Math.sqrt(past * past + y * y);
    const alive = +(radius > stop);
    hits += (alive ^ 1) & +(beyond > 0);
    batch[end] = x + radius * directions[bits & 4094];
    batch[end + 1] = y + radius * directions[(bits & 4094) + 1];
    end += 2 * alive;
  }
  state.set([a, b, c, counter, hits]);
  return end;
}
