import type { Shape } from "../geometry/regions/region";
import { type Control, checkpoint, stage } from "../numerics/control";
import { InputError } from "../numerics/input";
import { solveCondenser, solveQuadrilateral } from "../solvers/laplace";
import type { Computed } from "../solvers/result";
import { type Input, type ToleranceOptions, checkedInput } from "./common/input";
import { type Verdict, verdictOn } from "./common/verdict";
import { checkedCorners } from "./maps/corners";
import { firstWallOfRing } from "./maps/methods";

export interface ModulusOptions extends ToleranceOptions {
  /** Four vertices, by index from 0, in order round the boundary. A ring has none. */
  readonly corners?: readonly number[];
}

export interface Modulus extends Verdict {
  /** The M for which the region maps onto the rectangle 0, 1, 1 + iM, iM; for a ring, log(1/ρ). */
  readonly modulus: number;
}

type ComputedModulus = Computed & { readonly modulus: number };

/** A first solve only has to tell a tall quadrilateral from a wide one. It fills this much of the progress. */
const ROUGH_GOAL = 0.1;
const ROUGH_SHARE = 0.1;

function ofQuadrilateral(input: Input, options: ModulusOptions): ComputedModulus {
  const { region, tolerance } = input;
  const [a, b, c, d] = checkedCorners(region, options.corners, 4).walls;
  // The equations are better conditioned if it is the short sides that reflect.
  const rough = solveQuadrilateral(
    region,
    [a, b, c, d],
    { wanted: "u", goal: ROUGH_GOAL },
    stage(options, 0, ROUGH_SHARE),
  );
  const isTall = rough.capacity >= 1;
  const walls = isTall ? [a, b, c, d] : [b, c, d, a];
  const goal = { wanted: "u", goal: tolerance / 2 } as const;
  const { solution, capacity, error } = solveQuadrilateral(
    region,
    walls,
    goal,
    stage(options, ROUGH_SHARE, 1),
  );
  const found = isTall ? capacity : 1 / capacity;
  return { ...solution, modulus: found, error: (found * error) / capacity };
}

function ofRing({ region, tolerance }: Input, control: Control): ComputedModulus {
  const first = firstWallOfRing(region);
  const plate = new Set(region.circuits.find((circuit) => !circuit.includes(first)));
  const goal = { wanted: "u", goal: tolerance / 2 } as const;
  const { solution, capacity, error } = solveCondenser(region, new Map(), plate, goal, control);
  const found = (2 * Math.PI) / capacity;
  return { ...solution, modulus: found, error: (found * error) / capacity };
}

/**
 * The conformal modulus of a region with four marked vertices, or of a ring.
 *
 *     modulus(rectangle(2), { corners: [0, 1, 2, 3] }).modulus;   // 0.5
 *     modulus(region([outer, hole])).modulus;
 *
 * The corners may run in either direction. Above 1, the tolerance is relative.
 */
export function modulus(shape: Shape, options: ModulusOptions = {}): Modulus {
  const input = checkedInput(shape, options, ["corners"]);
  const parts = input.region.circuits.length;
  if (parts > 2 || (parts === 2 && options.corners !== undefined)) {
    throw new InputError(
      "A modulus belongs to a ring, or to a region with no hole and four corners. " +
        `This boundary has ${parts} separate parts; a condenser's capacity takes any number.`,
    );
  }
  const found = parts === 1 ? ofQuadrilateral(input, options) : ofRing(input, options);
  checkpoint(options, 1);
  return {
    modulus: found.modulus,
    ...verdictOn(found, input, { unit: Math.max(1, found.modulus) }),
  };
}
