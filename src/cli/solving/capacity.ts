import { capacity } from "../../questions";
import { respond } from "./answer";
import { runCapacitanceMatrix } from "./capacitance-matrix";
import { type Flags, piecesFlag, refuseFlags, toleranceFlag } from "./flags";
import { namingContacts, readRequest, requireFlat } from "./request";
import { formatEstimate } from "./terminal";

export function runCapacity(name: string | undefined, flags: Flags): Promise<void> {
  if (flags.conductor) return runCapacitanceMatrix(name, flags);
  refuseFlags(flags, ["float"], "is for a capacitance matrix, which needs --conductor PIECES");
  const isCondenser = flags.plate !== undefined;
  if (!isCondenser)
    refuseFlags(flags, ["reflect", "at"], "is for a condenser, which needs --plate PIECES");
  // The logarithmic capacity is that of all the loops together, as seen from outside.
  const request = readRequest(name, { ...flags, outside: flags.outside || !isCondenser });
  if (!isCondenser)
    requireFlat(request, "a logarithmic capacity is a length, which projection changes");
  const { shape, reflect } = request;
  const plate = piecesFlag(flags, "plate", shape.pieces.length);
  const settings = { tolerance: toleranceFlag(flags) };

  return respond(request, "adaptive", (control) => {
    const found = namingContacts(request, () =>
      capacity(shape, { plate, reflect, ...settings, ...control }),
    );
    const value = formatEstimate(found.capacity, found.error);
    return {
      method: "adaptive",
      settings,
      startless: true,
      json: { capacity: found.capacity, error: found.error },
      summary: isCondenser
        ? [
            ["plate", flags.plate!],
            ["capacity", value],
          ]
        : [["capacity", `${value} (logarithmic)`]],
      warnings: found.warnings,
      failed: !found.converged,
      picture: (pictures) => pictures.potential(found),
    };
  });
}
