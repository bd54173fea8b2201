// Where no map takes the region onto a disk, Green's function still has a grid: its level lines,
// and the lines of flow that cross them. In a disk's image, they are the circles and the rays.

import type { Region } from "../geometry/regions/region";
import {
  type Complex,
  abs,
  add,
  angleBetween,
  complex,
  distance,
  mul,
  polar,
  scale,
  sub,
} from "../numerics/complex";
import type { Preview } from "../questions/preview";
import type { Box } from "./boundary";

const MOST_STEPS = 1500;
const MOST_LEVELS = 16;
const RAYS = 24;
/** A step may go this part of the way to the boundary or the pole. */
const STRIDE = 0.7;

/** Green's function and its gradient at z, and how far one may safely step from there. */
interface Spot {
  readonly z: Complex;
  readonly value: number;
  readonly gradient: Complex;
  readonly reach: number;
}

/** Green's function of a region. Without a pole, that is at infinity. */
export interface GreensFunction {
  readonly region: Region;
  readonly pole?: Complex;
  readonly green: Preview["green"];
}

function reader({ green, pole }: GreensFunction): (z: Complex) => Spot {
  return (z) => {
    const { value, gradient, clearance } = green(z);
    const toPole = pole ? distance(z, pole) : Infinity;
    return { z, value, gradient, reach: STRIDE * Math.min(clearance, toPole) };
  };
}

/** Newton's step to a level, but no longer than `most`. */
function towards(level: number, { value, gradient }: Spot, most: number): Complex {
  const slope = abs(gradient);
  return scale(gradient, Math.max(-most, Math.min(most, (level - value) / slope)) / slope);
}

/** `bend` is the most that a line may turn in one step. */
export function levelLines(source: GreensFunction, box: Box, bend: number): Complex[][] {
  const read = reader(source);
  const { pole, region } = source;
  const least = Math.min(box.size / 1000, pole ? region.nearest(pole).distance / 50 : Infinity);

  /** By the midpoint rule, at a fixed angle to the gradient; with a level, held to it. */
  function follow(start: Spot, turn: Complex, level?: number): { spots: Spot[]; closed: boolean } {
    const heading = ({ gradient }: Spot): Complex => mul(turn, scale(gradient, 1 / abs(gradient)));
    const spots = [start];
    let [here, step] = [start, start.reach / 4];
    for (let count = 0; count < MOST_STEPS && here.reach > least && step > least / 8; count++) {
      step = Math.min(step, here.reach);
      const middle = read(add(here.z, scale(heading(here), step / 2)));
      const turned = 2 * Math.abs(angleBetween(heading(here), heading(middle)));
      if (!(turned <= 2 * bend)) {
        step /= 2;
        continue;
      }
      const next = add(here.z, scale(heading(middle), step));
      here = read(level === undefined ? next : add(next, towards(level, here, step / 4)));
      const isBack =
        spots.length > 4 &&
        distance(here.z, start.z) < step &&
        Math.abs(angleBetween(heading(here), heading(start))) < 1;
      if (isBack) return { spots: [...spots, start], closed: true };
      spots.push(here);
      step *= Math.min(2, bend / turned);
    }
    return { spots, closed: false };
  }

  // Lines that leave the pole at equal angles part the measure into equal shares.
  const middle = complex((box.x[0] + box.x[1]) / 2, (box.y[0] + box.y[1]) / 2);
  const radius = pole ? region.nearest(pole).distance / 16 : 30 * box.size;
  const flows = Array.from({ length: RAYS }, (_, k) => {
    const start = add(pole ?? middle, polar(radius, (2 * Math.PI * (k + 0.5)) / RAYS));
    return follow(read(start), complex(-1)).spots;
  });

  const top = pole ? flows[0][0].value - 1 : read(add(middle, complex(box.size))).value;
  const gap = Math.max(Math.min((2 * Math.PI) / RAYS, top / 6), top / MOST_LEVELS);
  const levels = Array.from({ length: Math.floor(top / gap) }, (_, k) => (k + 1) * gap);
  const rings = [gap / 8, gap / 2.5, ...levels].flatMap((level) => {
    const lines: Spot[][] = [];
    for (const flow of flows) {
      const k = flow.findIndex(({ value }) => value < level);
      if (k < 1) continue;
      const [above, below] = [flow[k - 1], flow[k]];
      const part = (above.value - level) / (above.value - below.value);
      const guess = read(add(above.z, scale(sub(below.z, above.z), part)));
      const seed = read(add(guess.z, towards(level, guess, guess.reach)));
      if (lines.some((line) => line.some(({ z, reach }) => distance(z, seed.z) < reach))) continue;
      const { spots, closed } = follow(seed, complex(0, 1), level);
      const before = closed ? [] : follow(seed, complex(0, -1), level).spots.reverse();
      lines.push([...before, ...spots]);
    }
    return lines;
  });
  const pointsOf = (spots: Spot[]): Complex[] => spots.map(({ z }) => z);
  const origin = pole ? [complex(pole.x, pole.y)] : [];
  return [...flows.map((flow) => [...origin, ...pointsOf(flow)]), ...rings.map(pointsOf)];
}
