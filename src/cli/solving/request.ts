// The shape and the starting point that a command is about, and the method to use on them.

import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { interiorPoint } from "../../geometry/regions/interior-point";
import { type Complex, INFINITY, isInfinite } from "../../numerics/complex";
import { InputError, requireInteger } from "../../numerics/input";
import { ContactError } from "../../questions/common/conductors";
import { type MethodName, usualMethod } from "../../questions/named-methods/choice";
import { type GivenConditions, dependsOnLengths, readConditions } from "./conditions";
import {
  type FlagName,
  type Flags,
  numbersFlag,
  pointFlag,
  refuseFlags,
  refuseValue,
  spelling,
} from "./flags";
import { type Source, readSource } from "./source";

export interface Request extends Source, GivenConditions {
  /** In the plane. Outside a shape it is infinite by default. */
  readonly at: Complex;
  readonly flags: Flags;
}

const METHOD_FLAGS = {
  exact: ["digits"],
  adaptive: ["tolerance"],
  symm: ["nu"],
  "schwarz-christoffel": ["sides"],
  "monte-carlo": ["walks", "stop", "seed", "threads"],
} satisfies Record<MethodName, FlagName[]>;

/** A point of the plane in the shape's own coordinates, which may be longitude and latitude. */
export const asGiven = ({ coordinates }: Source, z: Complex): Complex =>
  coordinates?.fromPlane(z) ?? z;

/** The user's point, in the plane. Refuses one that is not in the region, and names the nearest piece. */
export function requireWithin(source: Source, given: Complex, boundaryAllowed: boolean): Complex {
  const { shape, file, coordinates } = source;
  if (isInfinite(given) && "outside" in shape && shape.outside && !coordinates) return INFINITY;
  const z = requirePoint("The point", coordinates?.toPlane(given) ?? given);
  const place = shape.locate(z);
  if (place === "inside" || (place === "boundary" && boundaryAllowed)) return z;
  const { piece } = shape.nearest(z);
  const where = place === "outside" ? "outside the region, nearest to" : "on the boundary, on";
  const line = file ? ` (${file.origins[piece]} of ${file.path})` : "";
  throw new InputError(
    `The point ${formatPoint(given)} lies ${where} piece ${piece + 1}${line}. ` +
      `A point inside is ${formatPoint(asGiven(source, interiorPoint(shape)))}.`,
  );
}

export function readRequest(name: string = "stadium", flags: Flags): Request {
  const given = pointFlag(flags, "at");
  const source = readSource(name, flags);
  const { shape } = source;
  const repeats = (flags.repeated ?? []).map(
    (flag) =>
      `${flag} was given more than once, and only the last counts.` +
      (/disk|point$/.test(flag) ? " For several points, use --points FILE." : ""),
  );
  const conditions = readConditions(flags, shape.pieces.length);
  if (conditions.conditions.some(dependsOnLengths))
    requireFlat(source, "a flux or a rate is per unit of length, which projection changes");
  const usual = (): Complex => (flags.outside ? INFINITY : interiorPoint(shape));
  return {
    ...source,
    warnings: [...repeats, ...source.warnings],
    flags,
    at: given ? requireWithin(source, given, false) : usual(),
    ...conditions,
  };
}

/** The vertices of --corners, or of --target-corners, from 0. */
export function cornersOf(
  { flags, shape }: Pick<Request, "flags" | "shape">,
  count: 3 | 4,
  flag: FlagName = "corners",
): number[] {
  const wanted =
    count === 3 ? "three vertex numbers such as 1,2,3" : "four vertex numbers such as 1,2,3,4";
  const corners = numbersFlag(flags, flag, count, wanted);
  if (!corners) throw new InputError(`This needs ${spelling(flag)}, with ${wanted}.`);
  const vertices = shape.pieces.length;
  if (vertices < count)
    throw new InputError(`This needs ${count} vertices, and the shape has ${vertices}.`);
  return corners.map((corner) => requireInteger("A corner", corner, 1, vertices) - 1);
}

/** Asks the library. If conductors touch, it says so with the pieces and the point as the user knows them. */
export function namingContacts<Result>(source: Source, ask: () => Result): Result {
  try {
    return ask();
  } catch (error) {
    if (!(error instanceof ContactError)) throw error;
    const { fault, before, after } = error;
    throw new InputError(
      `${fault} where pieces ${before.piece + 1} and ${after.piece + 1} meet, at ${formatPoint(asGiven(source, after.curve.start))}, ` +
        "so the capacity is infinite. Part them by a piece that reflects.",
    );
  }
}

/** Refuses a question whose answer depends on lengths, or on the point at infinity. */
export function requireFlat({ coordinates }: Source, reason: string): void {
  if (!coordinates) return;
  throw new InputError(
    `This shape is in longitude and latitude, and ${reason}. Project it to a map in metres, or use --flat to take the degrees as lengths.`,
  );
}

/** The method named; else the one whose own flag was given; else the best for the shape. */
export function chooseMethod<M extends MethodName>(
  { flags, builtIn, reflect, conditions }: Request,
  offered: readonly M[],
): M {
  const implied = offered.find((name) =>
    METHOD_FLAGS[name].some((flag) => flags[flag] !== undefined),
  );
  const usual = usualMethod({
    isBuiltIn: builtIn !== undefined,
    outside: Boolean(flags.outside),
    reflects: reflect.length + conditions.length > 0,
  });
  const wanted = flags.method ?? implied ?? offered.find((name) => name === usual) ?? "adaptive";
  const method =
    offered.find((name) => name === wanted) ??
    refuseValue(flags, "method", `one of ${offered.join(", ")}`);
  for (const other of offered.filter((name) => name !== method)) {
    refuseFlags(flags, METHOD_FLAGS[other], `belongs to the ${other} method, not to ${method}`);
  }
  if (method !== "adaptive")
    refuseFlags(flags, ["reflect", "rate"], `needs the adaptive method, not ${method}`);
  if (flags.outside && method !== "adaptive" && method !== "monte-carlo") {
    throw new InputError(`--outside needs the adaptive or monte-carlo method, not ${method}.`);
  }
  if (method === "exact" && !builtIn) {
    throw new InputError(
      "The exact method, with its --digits, is for the built-in stadium and rectangle. " +
        "For a file, use the adaptive method and --tolerance.",
    );
  }
  return method;
}
