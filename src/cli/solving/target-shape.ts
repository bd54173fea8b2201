// The shape of `stadium map --onto-shape`, and the point or corners that fix the map onto it.

import { formatPoint } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import type { Shape } from "../../geometry";
import type { MapOptions, PointMap } from "../../questions";
import { ofTarget } from "../../questions/maps/of-target";
import type { Answer } from "./answer";
import { type Flags, numberFlag, pointFlag, refuseFlags } from "./flags";
import { type Request, asGiven, cornersOf, requireFlat, requireWithin } from "./request";
import { type Source, isBuiltIn, readSource } from "./source";

export function readTarget(flags: Flags): Source | undefined {
  const { ontoShape: name, targetLength, targetAt, targetSelect, outside } = flags;
  if (name === undefined) {
    const own = ["targetAt", "targetCorners", "targetLength", "targetSelect"] as const;
    refuseFlags(flags, own, "needs --onto-shape TARGET");
    return undefined;
  }
  refuseFlags(flags, ["onto"], "and --onto-shape name two targets. Give one of them");
  if (isBuiltIn(name)) refuseFlags(flags, ["targetSelect"], `is for a file, not the ${name}`);
  else refuseFlags(flags, ["targetLength"], "is for the built-in stadium and rectangle");
  // Read here first, a fault in either is put down to the flag that was typed.
  numberFlag(flags, "targetLength");
  pointFlag(flags, "targetAt");
  const own = { length: targetLength, at: targetAt, select: targetSelect, outside };
  return ofTarget(() => readSource(name, own));
}

export function optionsOntoShape(request: Request, target: Source): MapOptions<Shape> {
  const { flags, at } = request;
  const onto = target.shape;
  if (flags.outside) {
    const idle = ["at", "targetAt", "corners", "targetCorners"] as const;
    refuseFlags(flags, idle, "has no part in the map of the outside, which keeps infinity fixed");
    for (const source of [request, target])
      requireFlat(source, "a sphere has no infinity for the map to keep fixed");
    return { onto };
  }
  if (flags.corners === undefined && flags.targetCorners === undefined) {
    const given = pointFlag(flags, "targetAt");
    const within = (point: Complex): Complex => ofTarget(() => requireWithin(target, point, false));
    return { onto, at, targetAt: given && within(given) };
  }
  refuseFlags(flags, ["at", "targetAt"], "and the corners each fix the map. Give one or the other");
  const corners = cornersOf(request, 3);
  const targetCorners = ofTarget(() => cornersOf({ flags, shape: onto }, 3, "targetCorners"));
  return { onto, corners, targetCorners };
}

/** What is printed about the target, before the point and its image. */
export function aboutTarget(
  target: Source,
  flags: Flags,
  map: PointMap,
): Pick<Answer, "json" | "summary" | "warnings"> {
  const given = pointFlag(flags, "targetAt");
  const targetAt = map.targetAt && (given ?? asGiven(target, map.targetAt));
  const summary: [string, string][] = [
    ["target", flags.outside ? `outside of ${target.title}` : target.title],
    ...target.notes.map((note): [string, string] => ["note", note]),
  ];
  if (targetAt)
    summary.push(["target at", formatPoint(targetAt) + (given ? "" : ", chosen well inside")]);
  const pairs = map.corners?.map((corner, k) => `${corner + 1} → ${map.targetCorners![k] + 1}`);
  if (pairs) summary.push(["corners", pairs.join(", ")]);
  const warnings = target.warnings.map((warning) => `In the target: ${warning}`);
  return { json: { targetAt }, summary, warnings };
}
