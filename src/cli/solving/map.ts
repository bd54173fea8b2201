import { formatPoint } from "../../geometry/curves/curve";
import { type Complex, abs, isInfinite } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { ofTarget } from "../../questions/maps/of-target";
import type { MapValue } from "../../questions";
import { type Answer, respond } from "./answer";
import { type Flags, pointFlag } from "./flags";
import { type Solved, mapMethodOf, mapOptionsOf, solveMap } from "./map-methods";
import type { MappedPoint } from "./pictures";
import { asCsv, readPointsFile } from "./points-file";
import { type Request, readRequest, requireWithin } from "./request";
import type { Source } from "./source";
import { aboutTarget, readTarget } from "./target-shape";
import { formatError, formatEstimate, formatValue } from "./terminal";

const KILOMETRES_IN_DEGREE = 110;

type Findings = Pick<Answer, "json" | "summary" | "csv" | "warnings"> & {
  readonly doubtful: readonly MapValue[];
  readonly marked?: MappedPoint;
};

const targetName = ({ onto = "disk", ontoShape }: Flags): string =>
  ontoShape === undefined ? onto : "target";

/** Whether the map is to be taken backwards. */
function isInverse(flags: Flags): boolean {
  const given = (["point", "points", "toDisk", "fromDisk"] as const).filter(
    (flag) => flags[flag] !== undefined,
  );
  // A drawing is worth having without any point.
  if (given.length === 0 && flags.draw !== undefined && !flags.inverse) return false;
  if (given.length !== 1) {
    throw new InputError(
      "Give one of --to-disk X,Y, --from-disk X,Y, --point X,Y and --points FILE.",
    );
  }
  if (given[0].endsWith("Disk") && (flags.inverse || targetName(flags) !== "disk")) {
    const flag = flags.ontoShape === undefined ? "--onto" : "--onto-shape";
    throw new InputError(`With ${flag} or --inverse, give the point as --point X,Y.`);
  }
  return Boolean(flags.inverse) || flags.fromDisk !== undefined;
}

/** A point of a shape, and its error, in that shape's own coordinates. */
function asGiven(source: Source | undefined, value: MapValue): MapValue {
  const coordinates = source?.coordinates;
  if (!coordinates || isInfinite(value)) return value;
  const { x, y } = coordinates.fromPlane(value);
  const degrees = coordinates.scale(value) / KILOMETRES_IN_DEGREE / Math.cos((y * Math.PI) / 180);
  return { ...value, x, y, error: value.error * degrees + 1e-13 };
}

function onePoint(
  request: Request,
  onto: Source | undefined,
  inverse: boolean,
): (map: Solved) => Findings {
  const { flags } = request;
  const given =
    pointFlag(flags, "point") ?? pointFlag(flags, "toDisk") ?? pointFlag(flags, "fromDisk");
  if (!given) return () => ({ json: {}, summary: [], warnings: [], doubtful: [] });
  const target = targetName(flags);
  if (inverse && target === "disk" && !flags.outside && abs(given) > 1 + 8 * Number.EPSILON) {
    throw new InputError(
      `The point ${formatPoint(given)} lies outside the unit disk: its modulus is ${abs(given)}.`,
    );
  }
  const inTarget = (): Complex => (onto ? ofTarget(() => requireWithin(onto, given, true)) : given);
  const point = inverse ? inTarget() : requireWithin(request, given, true);
  const places = flags.outside
    ? ["in the region", `in the target`]
    : ["in the shape", `in the ${target}`];
  return (map) => {
    const found = inverse ? map.inverse(point) : map.forward(point);
    const value = asGiven(inverse ? request : onto, found);
    const { x, y, error, warning } = value;
    return {
      json: { x, y, error },
      summary: [
        [places[Number(inverse)], formatPoint(given)],
        [
          places[Number(!inverse)],
          `(${formatValue(x, error)}, ${formatValue(y, error)}) ± ${formatError(error)}`,
        ],
      ],
      warnings: warning ? [warning] : [],
      doubtful: warning ? [value] : [],
      marked: inverse ? { point: found, image: point } : { point, image: found },
    };
  };
}

async function manyPoints(
  request: Request,
  onto: Source | undefined,
  path: string,
  inverse: boolean,
): Promise<(map: Solved) => Findings> {
  const { flags } = request;
  const [from, to] = inverse ? [onto, request] : [request, onto];
  const file = await readPointsFile(path, flags, from);
  return (map) => {
    const found = file.atEach((points) =>
      inverse ? map.inverseAll(points) : map.forwardAll(points),
    );
    const values = to?.coordinates ? found.map((value) => asGiven(to, value)) : found;
    return {
      json: { points: values, error: values.reduce((most, { error }) => Math.max(most, error), 0) },
      summary: [],
      csv: flags.json
        ? undefined
        : asCsv("x,y,error", values, ({ x, y, error }, bound) => `${x},${y},${bound(error)}`),
      warnings: [...file.warnings, ...file.doubtsOn(values, "images")],
      doubtful: values.filter(({ warning }) => warning),
    };
  };
}

export async function runMap(name: string | undefined, flags: Flags): Promise<void> {
  const inverse = isInverse(flags);
  const request = readRequest(name, flags);
  const target = readTarget(flags);
  const options = mapOptionsOf(request, target);
  const find =
    flags.points === undefined
      ? onePoint(request, target, inverse)
      : await manyPoints(request, target, flags.points, inverse);
  const method = mapMethodOf(request, options);

  return respond(request, method, async (control) => {
    const map = await solveMap(request, method, options, control);
    const { doubtful, json, summary, csv, warnings, marked } = find(map);
    const { constant, settings } = map;
    const isRadius = constant?.key === "conformalRadius";
    const kilometres = isRadius ? request.coordinates?.scale(request.at) : undefined;
    const [value, error] = [constant?.value, constant?.error].map(
      (length) => length! * (kilometres ?? 1),
    );
    const estimate = formatEstimate(value, error) + (kilometres ? " km" : "");
    const about = target && aboutTarget(target, flags, map);
    return {
      method,
      settings,
      csv,
      startless: !options.at,
      json: { ...json, ...about?.json, ...(constant && { [constant.key]: value }) },
      summary: constant
        ? [[isRadius ? "conformal radius" : constant.key, estimate], ...summary]
        : [...(about?.summary ?? []), ...summary],
      // A value has said for itself if the tolerance was missed.
      warnings: [
        ...(about?.warnings ?? []),
        ...warnings,
        ...map.warnings.filter((warning) => !warning.includes("was missed")),
      ],
      failed: doubtful.some((value) => value.error > map.worstError),
      picture: (pictures) => pictures.grid(options, marked),
    };
  });
}
