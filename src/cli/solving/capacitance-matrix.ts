import { capacitanceMatrix } from "../../questions";
import { respond } from "./answer";
import { type Flags, refuseFlags, toleranceFlag } from "./flags";
import { namingContacts, readRequest } from "./request";
import { formatError, formatValue } from "./terminal";

export function runCapacitanceMatrix(name: string | undefined, flags: Flags): Promise<void> {
  refuseFlags(flags, ["plate"], "cannot go with --conductor: give the plate as one more conductor");
  const request = readRequest(name, flags);
  const { shape, reflect, conductors, conditions } = request;
  const floating = conditions.map(({ pieces }) => pieces);
  const settings = { tolerance: toleranceFlag(flags) };

  return respond(request, "adaptive", (control) => {
    const { matrix, errors, error, warnings, converged } = namingContacts(request, () =>
      capacitanceMatrix(shape, { conductors, floating, reflect, ...settings, ...control }),
    );
    const names = flags.conductor!;
    return {
      method: "adaptive",
      settings,
      startless: true,
      json: { matrix, error, errors },
      summary: [["error", `± ${formatError(error)} (estimated, for any entry)`]],
      table: [
        ["charge on", ...names.map((pieces) => `with ${pieces} at 1`)],
        ...matrix.map((row, i) => [
          names[i],
          ...row.map((entry, j) => formatValue(entry, errors[i][j])),
        ]),
      ],
      warnings,
      failed: !converged,
      picture: (pictures) => pictures.conductor(conductors[0]),
    };
  });
}
