import { formatPoint } from "../../geometry/curves/curve";
import type { Region, Wall } from "../../geometry/regions/region";
import { InputError } from "../../numerics/input";
import type { Conductor, WallConditions } from "../../solvers/laplace";

/** Each takes a solve of its own, and keeps it in memory. */
const MAX_CONDUCTORS = 500;

/** A face counts pieces in its own way, and so needs the two walls that meet. */
export class ContactError extends InputError {
  constructor(
    readonly fault: string,
    readonly before: Wall,
    readonly after: Wall,
  ) {
    super(
      `${fault} at ${formatPoint(after.curve.start)}, so the capacity is infinite. Part them by a piece that reflects.`,
    );
  }
}

export function requireConductors(conductors: readonly Conductor[]): void {
  if (conductors.length > MAX_CONDUCTORS) {
    throw new InputError(
      `There may be up to ${MAX_CONDUCTORS} conductors, and there are ${conductors.length}.`,
    );
  }
  if (conductors.some(({ size }) => size === 0)) {
    throw new InputError("A conductor has no piece that borders the region.");
  }
}

/**
 * Refuses a conductor that touches another, or any other wall with a given value: the flux between
 * them would be infinite. `fault` says so in the question's own words.
 */
export function requireApart(
  region: Region,
  others: WallConditions,
  conductors: readonly Conductor[],
  fault: string,
): void {
  const owners = new Map<Wall, number>();
  conductors.forEach((conductor, k) => conductor.forEach((wall) => owners.set(wall, k)));
  const hasValue = (wall: Wall): boolean => {
    const condition = others.get(wall);
    return !condition || "value" in condition;
  };
  for (const circuit of region.circuits) {
    circuit.forEach((wall, k) => {
      const before = circuit.at(k - 1)!;
      if (!hasValue(wall) || !hasValue(before) || owners.get(wall) === owners.get(before)) return;
      throw new ContactError(fault, before, wall);
    });
  }
}
