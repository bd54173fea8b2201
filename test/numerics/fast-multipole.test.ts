import fc from "fast-check";
import { expect, test } from "vitest";
import { ClusterTree } from "../../src/numerics/cluster-tree";
import { Expansions, Multipole, pointsAt } from "../../src/numerics/fast-multipole";
import { finePoint } from "../../src/numerics/fine-point";
import { uniform } from "../fixtures/hard-shapes.mjs";

/** Short chords on a spiral that spans nine decades. Each has two charges, of any size, and a target. */
function scene(seed, leafSize) {
  const random = uniform(seed);
  const members = Array.from({ length: 150 }, (_, k) => {
    const [reach, angle] = [1e-9 ** (k / 150), 0.7 * k + random()];
    const radius = reach * (0.01 + 0.1 * random());
    const centre = { x: reach * Math.cos(angle), y: reach * Math.sin(angle) };
    const at = (share) => finePoint({ x: centre.x + share * radius, y: centre.y });
    const size = 1e-8 ** random();
    return {
      centre: at(0),
      radius,
      chord: { x: 2 * radius, y: 0 },
      sources: [at(-1), at(0.8)],
      target: at(2 * random() - 1),
      charges: Array.from({ length: 2 }, () => [size * (random() - 0.5), 0]),
    };
  });
  const tree = new ClusterTree(members, leafSize);
  const { far, neighbours } = tree.interactions(Infinity);
  const sources = pointsAt(
    tree,
    members.map((one) => one.sources),
  );
  const targets = {
    ...pointsAt(
      tree,
      members.map((one) => [one.target]),
    ),
    far,
    unit: 2,
  };
  const charges = Float64Array.from(members.flatMap((one) => one.charges).flat());
  const strength = charges.reduce((sum, charge) => sum + Math.abs(charge), 0);

  /** The sums over all that is not near, one charge at a time. */
  const direct = members.map(({ target }, i) => {
    const sum = { potential: 0, x: 0, y: 0, steepest: 0 };
    members.forEach((source, k) => {
      if (neighbours[i].includes(k)) return;
      source.sources.forEach((point, j) => {
        const [x, y, charge] = [point.x - target.x, point.y - target.y, source.charges[j][0]];
        sum.potential += charge * Math.log(Math.hypot(x, y) / 2);
        sum.x += (charge * x) / (x * x + y * y);
        sum.y -= (charge * y) / (x * x + y * y);
        sum.steepest += Math.abs(charge) / Math.hypot(x, y);
      });
    });
    return sum;
  });
  return { members, neighbours, tree, sources, targets, charges, strength, direct };
}

const cases = [
  fc.integer({ min: 1, max: 1e6 }),
  fc.constantFrom(1, 4),
  fc.constantFrom(1e-3, 1e-8, 1e-13),
];
const runs = { seed: 5, numRuns: 12 };

test("potentials are within the accuracy times the strength, though weak clusters get few terms", () => {
  fc.assert(
    fc.property(...cases, (seed, leafSize, accuracy) => {
      const { tree, sources, targets, charges, strength, direct } = scene(seed, leafSize);
      const truncation = { relative: accuracy, absolute: (accuracy * strength) / 64 };
      const multipole = new Multipole(tree, accuracy, sources, targets);
      const { potentials } = multipole.sums(charges, truncation, { potentials: true });
      const misses = direct.map(({ potential }, i) => Math.abs(potentials[2 * i] - potential));
      expect(Math.max(...misses)).toBeLessThan(accuracy * strength);
    }),
    runs,
  );
});

test("with no absolute allowance, fields keep their relative accuracy at every scale", () => {
  fc.assert(
    fc.property(...cases, (seed, leafSize, accuracy) => {
      const { tree, sources, targets, charges, direct } = scene(seed, leafSize);
      const multipole = new Multipole(tree, accuracy / 2, sources, targets);
      const { fields } = multipole.sums(
        charges,
        { relative: accuracy / 2, absolute: 0 },
        { fields: true },
      );
      const misses = direct.map(
        ({ x, y, steepest }, i) =>
          Math.hypot(fields[2 * i] - x, fields[2 * i + 1] - y) / (steepest || 1),
      );
      expect(Math.max(...misses)).toBeLessThan(2 * accuracy);
    }),
    runs,
  );
});

const anyScene = fc.tuple(fc.nat(), fc.constantFrom(1, 4)).map(([seed, leaf]) => scene(seed, leaf));

test("a member is a neighbour of each of its own neighbours", () => {
  fc.assert(
    fc.property(anyScene, ({ neighbours }) =>
      neighbours.every(
        (near, i) => near.includes(i) && near.every((k) => neighbours[k].includes(i)),
      ),
    ),
    { seed: 6, numRuns: 10 },
  );
});

function expansionsOf({ members, tree, sources, charges }) {
  const moments = new Multipole(tree, 1e-15, sources).moments(charges, {
    relative: 1e-15,
    absolute: 0,
  });
  const totals = new Float64Array(tree.clusters.length);
  for (const { index, members: own, children } of tree.clusters) {
    for (const k of own) totals[index] += members[k].charges[0][0] + members[k].charges[1][0];
    for (const child of children) totals[index] += totals[child.index];
  }
  return new Expansions(tree, moments, { ...moments, charges: totals, unit: 2 });
}

test("the sums at a point are those of all that is not near, while five trees take turns in the kernel", () => {
  const scenes = fc.sample(anyScene, { seed: 7, numRuns: 5 });
  const all = scenes.map(expansionsOf);
  for (let i = 0; i < 150; i += 13) {
    scenes.forEach(({ members, strength }, k) => {
      const z = members[i].target;
      const { potential, field, near, toOthers } = all[k].at(z, { potential: true, field: true });
      const direct = { potential: 0, x: 0, steepest: 0, least: Infinity };
      for (const { sources, charges } of members.filter((_, index) => !near.includes(index))) {
        sources.forEach((point, j) => {
          const [x, y, charge] = [point.x - z.x, point.y - z.y, charges[j][0]];
          direct.potential += charge * Math.log(Math.hypot(x, y) / 2);
          direct.x += (charge * x) / (x * x + y * y);
          direct.steepest += Math.abs(charge) / Math.hypot(x, y);
          direct.least = Math.min(direct.least, Math.hypot(x, y));
        });
      }
      expect(near).toContain(i);
      expect(Math.abs(potential.x - direct.potential)).toBeLessThan(1e-13 * strength);
      expect(Math.abs(field.x - direct.x)).toBeLessThan(1e-13 * direct.steepest);
      expect(toOthers).toBeLessThanOrEqual(direct.least * (1 + 1e-14));
    });
  }
});
