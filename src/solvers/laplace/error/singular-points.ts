// What singular points of the data add to the error: panels that could not be resolved, and jumps whose place is rounded.

import { type FinePoint, separation } from "../../../numerics/fine-point";
import type { Solution } from "../solve/solution";

export interface ErrorAtPoint {
  /** Of u. */
  readonly value: number;
  /** Of F′. */
  readonly slope: number;
}

/** Where the data jumps inside a piece, and so the jump's place is known only to rounding. */
interface InexactJump {
  readonly at: FinePoint;
  /** The error that this causes, times the distance from it. */
  readonly moment: number;
}

function inexactJumpsOf({ problem }: Solution): InexactJump[] {
  const { edges, region, hasData } = problem;
  return (hasData ? edges : [])
    .flatMap(({ faces }) => faces)
    .map(({ ends, jump, limits: [after], previous }) => {
      const [, before] = previous.limits;
      const moved = before.margin + after.margin > 0 ? Math.abs(jump) * region.resolution : 0;
      const varied = before.variation * before.margin + after.variation * after.margin;
      return { at: ends[0], moment: moved + varied };
    })
    .filter(({ moment }) => moment > 0);
}

export class SingularPoints {
  private readonly jumps: readonly InexactJump[];

  constructor(private readonly solution: Solution) {
    this.jumps = inexactJumpsOf(solution);
  }

  /** What they add to the error of F, and to that of F′. */
  errorAt(z: FinePoint, clearance: number): ErrorAtPoint {
    const { unresolved, problem } = this.solution;
    let value = 0;
    let slope = 0;
    for (const { centre, length, error, decay } of unresolved) {
      const reach = Math.max(length, Math.min(problem.unit, separation(z, centre)));
      const effect = error * (length / reach) ** decay;
      value += effect;
      slope += (2 * effect) / Math.max(Math.min(reach, 2 * clearance), reach / 100);
    }
    for (const { at, moment } of this.jumps) {
      const reach = Math.max(problem.region.resolution, Math.min(problem.unit, separation(z, at)));
      value += moment / reach;
      slope += moment / reach ** 2;
    }
    return { value, slope };
  }
}
