// Moving series between clusters. assembly/translations.ts does the same with SIMD instructions;
// this is for when there is no WebAssembly.

import { type Expansions, MAX_TERMS, RECIPROCALS } from "./expansions";

/**
 * For each cluster but the root: its parent, its offset and radius over the parent's, and that
 * radius.
 */
export const LINK_WIDTH = 5;
/** For each far pair: both clusters, its share of the terms, 1/gap, both radii, and log(gap). */
export const PLAN_WIDTH = 9;

/** Entry l · MAX_TERMS + m is (l + m) choose l. */
const BINOMIALS = new Float64Array(MAX_TERMS * MAX_TERMS).fill(1);
for (let i = MAX_TERMS; i < BINOMIALS.length; i++) {
  if (i % MAX_TERMS > 0) BINOMIALS[i] = BINOMIALS[i - 1] + BINOMIALS[i - MAX_TERMS];
}

const work = new Float64Array(2 * MAX_TERMS);

/** to[i] += from[j] · (x + iy), for pairs. */
function addProduct(
  to: Float64Array,
  i: number,
  from: Float64Array,
  j: number,
  x: number,
  y: number,
): void {
  to[i] += from[j] * x - from[j + 1] * y;
  to[i + 1] += from[j] * y + from[j + 1] * x;
}

/**
 * Shifts each cluster's moments to its parent's centre, by the binomial theorem, and adds them
 * there.
 */
export function upwardPass(links: Float64Array, moments: Expansions): void {
  const { store } = moments;
  const size = 2 * moments.terms;
  for (let child = 0; LINK_WIDTH * child < links.length; child++) {
    const [parent, x, y, shrink] = links.subarray(LINK_WIDTH * child);
    const from = moments.start(child);
    const to = moments.start(parent);
    for (let m = 0, power = 1; m < size; m += 2, power *= shrink) {
      work[m] = store[from + m] * power;
      work[m + 1] = store[from + m + 1] * power;
    }
    for (let start = 2; start < size; start += 2) {
      for (let m = size - 2; m >= start; m -= 2) addProduct(work, m, work, m - 2, x, y);
    }
    for (let m = 0; m < size; m++) store[to + m] += work[m];
  }
}

/** The translations, and then the downward pass. */
export function formLocalExpansions(
  links: Float64Array,
  plan: Float64Array,
  moments: Expansions,
  fields: Expansions,
): void {
  for (let step = 0; step < plan.length; step += PLAN_WIDTH)
    translate(plan.subarray(step), moments, fields);
  const { store } = fields;
  const size = 2 * fields.terms;
  for (let child = links.length / LINK_WIDTH - 1; child >= 0; child--) {
    const [parent, x, y, shrink, radius] = links.subarray(LINK_WIDTH * child);
    const from = fields.start(parent);
    const to = fields.start(child);
    // The potential at the child's centre is the parent's, less the integral of the field between
    // them.
    let [re, im] = [0, 0];
    for (let m = size - 2; m >= 0; m -= 2) {
      work[m] = store[from + m];
      work[m + 1] = store[from + m + 1];
      const a = re + work[m] * RECIPROCALS[m / 2 + 1];
      const b = im + work[m + 1] * RECIPROCALS[m / 2 + 1];
      re = a * x - b * y;
      im = a * y + b * x;
    }
    store[to + size] += store[from + size] - radius * re;
    store[to + size + 1] += store[from + size + 1] - radius * im;
    for (let start = size - 2; start >= 2; start -= 2) {
      for (let m = start; m < size; m += 2) addProduct(work, m - 2, work, m, x, y);
    }
    for (let m = 0, power = 1; m < size; m += 2, power *= shrink)
      addProduct(store, to + m, work, m, power, 0);
  }
}

/** Adds one source's moments to one target's Taylor series, and to the potential at its centre. */
function translate(step: Float64Array, moments: Expansions, fields: Expansions): void {
  const [target, source, share, inverseX, inverseY, targetRadius, sourceRadius, logRe, logIm] =
    step;
  const terms = 2 * Math.ceil((share * fields.terms) / 2);
  const from = moments.start(source);
  const to = fields.start(target);
  const level = to + 2 * fields.terms;
  addProduct(fields.store, level, moments.store, from, logRe, logIm);
  work.fill(0);
  for (let m = 0, re = 1, im = 0; m < terms; m++) {
    addProduct(work, 2 * m, moments.store, from + 2 * m, re, im);
    if (m > 0) addProduct(fields.store, level, work, 2 * m, -RECIPROCALS[m], 0);
    const next = sourceRadius * (re * inverseX - im * inverseY);
    im = sourceRadius * (re * inverseY + im * inverseX);
    re = next;
  }
  for (let l = 0, re = -inverseX, im = -inverseY; l < terms; l++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let m = 0; m < terms - l; m++) {
      sumRe += BINOMIALS[l * MAX_TERMS + m] * work[2 * m];
      sumIm += BINOMIALS[l * MAX_TERMS + m] * work[2 * m + 1];
    }
    fields.store[to + 2 * l] += sumRe * re - sumIm * im;
    fields.store[to + 2 * l + 1] += sumRe * im + sumIm * re;
    const next = -targetRadius * (re * inverseX - im * inverseY);
    im = -targetRadius * (re * inverseY + im * inverseX);
    re = next;
  }
}
