// The map that `stadium map` asks for, by the method that suits it.

import type { Shape } from "../../geometry";
import { isInfinite } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import {
  type MapOptions,
  type MapTarget,
  type PointMap,
  type RegionMap,
  conformalMap,
} from "../../questions";
import type { Answer } from "./answer";
import { refuseFlags, toleranceFlag } from "./flags";
import { type Request, chooseMethod, cornersOf, requireFlat } from "./request";
import type { Source } from "./source";
import { optionsOntoShape } from "./target-shape";

type MapRequest = MapOptions<MapTarget | Shape>;

/** The number that comes with a map. */
interface Constant {
  readonly key: "conformalRadius" | "capacity" | "modulus";
  readonly value: number;
  readonly error: number;
}

export interface Solved extends PointMap {
  /** A value with a warning makes the command fail if its error is above this. */
  readonly worstError: number;
  readonly settings: Answer["settings"];
  readonly constant?: Constant;
  readonly warnings: readonly string[];
}

export function mapOptionsOf(request: Request, target?: Source): MapRequest {
  if (target) return optionsOntoShape(request, target);
  const { flags, at } = request;
  const onto = (flags.onto ?? "disk") as MapTarget;
  if (onto === "half-plane" || onto === "strip") return { onto, corners: cornersOf(request, 3) };
  if (onto === "rectangle") return { onto, corners: cornersOf(request, 4) };
  if (onto === "disk" || onto === "annulus")
    refuseFlags(flags, ["corners"], "needs --onto half-plane, strip or rectangle, or --onto-shape");
  if (onto !== "disk") return { onto };
  if (!flags.outside) return { at };
  if (!isInfinite(at))
    refuseFlags(flags, ["at"], "has no part in the map of the outside, which keeps infinity fixed");
  requireFlat(request, "a sphere has no infinity for the map to keep fixed");
  return {};
}

export function mapMethodOf(request: Request, { at, onto }: MapRequest): "exact" | "adaptive" {
  const { flags } = request;
  const isOntoDisk = at !== undefined && onto === undefined;
  // For many points the adaptive method is the quicker.
  const method =
    isOntoDisk && flags.points === undefined ? flags.method : (flags.method ?? "adaptive");
  const chosen = chooseMethod({ ...request, flags: { ...flags, method } }, ["exact", "adaptive"]);
  if (chosen === "exact" && !isOntoDisk)
    throw new InputError("The exact method maps onto the disk only.");
  return chosen;
}

async function exact({ builtIn, at }: Request): Promise<Solved> {
  const { WORST_EXACT_ERROR, exactMap } = await import("../../questions/named-methods/exact.js");
  const map = exactMap(builtIn!.name, builtIn!.length, { at });
  const value = map.conformalRadius;
  return {
    ...map,
    worstError: WORST_EXACT_ERROR,
    constant: { key: "conformalRadius", value, error: value * (value * map.derivative(at).error) },
    settings: {},
    warnings: [],
  };
}

function constantOf(map: RegionMap<PointMap["onto"]>): Constant | undefined {
  const key = (["conformalRadius", "capacity", "modulus"] as const).find((name) => name in map);
  return key && { key, value: map[key]!, error: map.modulusError ?? map[key]! * map.error };
}

export async function solveMap(
  request: Request,
  method: "exact" | "adaptive",
  options: MapRequest,
  control: Control,
): Promise<Solved> {
  if (method === "exact") return exact(request);
  const settings = { tolerance: toleranceFlag(request.flags) };
  const map = conformalMap(request.shape, { ...options, ...settings, ...control });
  return { ...map, settings, worstError: -Infinity, constant: constantOf(map) };
}
