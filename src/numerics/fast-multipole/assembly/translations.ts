// ../translations.ts in AssemblyScript, with a complex number in each SIMD register.

const MAX_TERMS: usize = 50;
const LINK_BYTES: usize = 5 * 8;
const PLAN_BYTES: usize = 9 * 8;

const work = memory.data(16 * 52, 16);
const reciprocals = memory.data(16 * 52, 16);
/** Entry l · MAX_TERMS + m is (l + m) choose l, in both lanes. */
const binomials = memory.data(16 * 50 * 51, 16);

for (let l: usize = 0; l <= MAX_TERMS; l++) {
  v128.store(reciprocals + 16 * l, f64x2.splat(1 / <f64>l));
  for (let m: usize = 0; m < MAX_TERMS; m++) {
    const entry = binomials + 16 * (l * MAX_TERMS + m);
    const isEdge = l == 0 || m == 0;
    v128.store(
      entry,
      f64x2.splat(isEdge ? 1 : load<f64>(entry - 16) + load<f64>(entry - 16 * MAX_TERMS)),
    );
  }
}

/** Where the caller's arrays may start. */
export function freeMemory(): usize {
  return (__heap_base + 15) & ~15;
}

/** z (x + iy), given x in both lanes and (−y, y). */
function times(z: v128, x: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(z, x), f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), y));
}

function product(z: v128, w: v128): v128 {
  return times(
    z,
    v128.shuffle<f64>(w, w, 0, 0),
    f64x2.mul(v128.shuffle<f64>(w, w, 1, 1), f64x2(-1, 1)),
  );
}

function addTo(place: usize, z: v128): void {
  v128.store(place, f64x2.add(v128.load(place), z));
}

export function upwardPass(links: usize, count: usize, moments: usize, terms: usize): void {
  const size: usize = 16 * terms;
  for (let child: usize = 0; child < count; child++) {
    const link = links + LINK_BYTES * child;
    const from = moments + (size + 16) * child;
    const to = moments + (size + 16) * <usize>load<f64>(link);
    const x = f64x2.splat(load<f64>(link, 8));
    const y = f64x2(-load<f64>(link, 16), load<f64>(link, 16));
    const shrink = f64x2.splat(load<f64>(link, 24));
    let power = f64x2.splat(1);
    for (let m: usize = 0; m < size; m += 16) {
      v128.store(work + m, f64x2.mul(v128.load(from + m), power));
      power = f64x2.mul(power, shrink);
    }
    for (let start: usize = 16; start < size; start += 16) {
      for (let m = size - 16; m >= start; m -= 16)
        addTo(work + m, times(v128.load(work + m - 16), x, y));
    }
    for (let m: usize = 0; m < size; m += 16) addTo(to + m, v128.load(work + m));
  }
}

export function downwardPass(links: usize, count: usize, fields: usize, terms: usize): void {
  const size: usize = 16 * terms;
  for (let child = count; child-- > 0;) {
    const link = links + LINK_BYTES * child;
    const from = fields + (size + 16) * <usize>load<f64>(link);
    const to = fields + (size + 16) * child;
    const x = f64x2.splat(load<f64>(link, 8));
    const y = f64x2(-load<f64>(link, 16), load<f64>(link, 16));
    let fall = f64x2.splat(0);
    for (let m = size; m > 0; m -= 16) {
      const term = v128.load(from + m - 16);
      v128.store(work + m - 16, term);
      fall = times(f64x2.add(fall, f64x2.mul(term, v128.load(reciprocals + m))), x, y);
    }
    addTo(
      to + size,
      f64x2.sub(v128.load(from + size), f64x2.mul(f64x2.splat(load<f64>(link, 32)), fall)),
    );
    // Each pass takes one step of Horner's rule for every derivative, so none waits on another.
    for (let start = size - 16; start >= 16; start -= 16) {
      for (let m = start; m < size; m += 16) addTo(work + m - 16, times(v128.load(work + m), x, y));
    }
    const shrink = f64x2.splat(load<f64>(link, 24));
    let power = f64x2.splat(1);
    for (let m: usize = 0; m < size; m += 16) {
      addTo(to + m, f64x2.mul(v128.load(work + m), power));
      power = f64x2.mul(power, shrink);
    }
  }
}

export function translate(
  plan: usize,
  count: usize,
  moments: usize,
  fields: usize,
  kept: usize,
): void {
  const stride: usize = 16 * (kept + 1);
  for (let step = plan; step < plan + PLAN_BYTES * count; step += PLAN_BYTES) {
    const to = fields + stride * <usize>load<f64>(step);
    const from = moments + stride * <usize>load<f64>(step, 8);
    const size: usize = 32 * <usize>Math.ceil((load<f64>(step, 16) * <f64>kept) / 2);
    const inverse = v128.load(step, 24);
    let x = f64x2.splat(load<f64>(step, 48) * load<f64>(step, 24));
    let y = f64x2.mul(f64x2.splat(load<f64>(step, 48) * load<f64>(step, 32)), f64x2(-1, 1));
    let power = f64x2(1, 0);
    let level = product(v128.load(from), v128.load(step, 56));
    v128.store(work, v128.load(from));
    for (let m: usize = 16; m < size; m += 16) {
      power = times(power, x, y);
      const term = product(v128.load(from + m), power);
      v128.store(work + m, term);
      level = f64x2.sub(level, f64x2.mul(term, v128.load(reciprocals + m)));
    }
    addTo(to + 16 * kept, level);

    x = f64x2.splat(-load<f64>(step, 40) * load<f64>(step, 24));
    y = f64x2.mul(f64x2.splat(-load<f64>(step, 40) * load<f64>(step, 32)), f64x2(-1, 1));
    power = f64x2.neg(inverse);
    // Two coefficients and two terms at a time, which keeps four sums going.
    for (let l: usize = 0; l < size; l += 32) {
      const row = binomials + l * MAX_TERMS;
      let even = f64x2.splat(0);
      let odd = even;
      let nextEven = even;
      let nextOdd = even;
      for (let m: usize = 0; m < size - l; m += 32) {
        const term = v128.load(work + m);
        const next = v128.load(work + m, 16);
        even = f64x2.add(even, f64x2.mul(term, v128.load(row + m)));
        odd = f64x2.add(odd, f64x2.mul(term, v128.load(row + m, 16 * 50)));
        nextEven = f64x2.add(nextEven, f64x2.mul(next, v128.load(row + m, 16)));
        nextOdd = f64x2.add(nextOdd, f64x2.mul(next, v128.load(row + m, 16 * 51)));
      }
      addTo(to + l, product(f64x2.add(even, nextEven), power));
      power = times(power, x, y);
      addTo(to + l + 16, product(f64x2.add(odd, nextOdd), power));
      power = times(power, x, y);
    }
  }
}
