// What a DXF's table of layers says of the entities on each.

import type { Aside } from "../sketch";
import { quote } from "../text";
import type { Entity } from "./records";

const FROZEN = 1;
/** The usual names of lines of dashes and dots, which mark axes and pitch circles, and no edge. */
const CHAIN_LINE = /^(CENTER|CENTRE|PHANTOM|DASHDOT|ACAD_ISO(0[45689]|1[0-5])W100)/i;

export class Layers {
  private readonly byName: ReadonlyMap<string | undefined, Entity>;

  constructor(records: readonly Entity[]) {
    this.byName = new Map(records.map((record) => [record.text(2)?.toUpperCase(), record]));
  }

  private recordOf(layer: string): Entity | undefined {
    return this.byName.get(layer.toUpperCase());
  }

  /** A frozen layer hides all of a block that is inserted on it, whatever its members' layers. */
  isFrozen(layer: string): boolean {
    return Boolean((this.recordOf(layer)?.number(70, 0) ?? 0) & FROZEN);
  }

  /** A layer that is off hides only what lies on it. */
  isOff(layer: string): boolean {
    return (this.recordOf(layer)?.number(62, 1) ?? 1) < 0;
  }

  /** `inherited` is the line type of the INSERT that the entity came through. */
  lineTypeOf(entity: Entity, layer: string, inherited: string): string {
    const own = entity.text(6)?.toUpperCase() ?? "BYLAYER";
    if (own === "BYBLOCK") return inherited;
    return own === "BYLAYER" ? (this.recordOf(layer)?.text(6) ?? "") : own;
  }

  /** Why a line that shows on the screen is no edge of the part, if it is none. */
  asideFor(layer: string, lineType: string, isClosed: boolean): Aside | undefined {
    if (layer.toUpperCase() === "DEFPOINTS" || this.recordOf(layer)?.number(290, 1) === 0) {
      return { why: "its layer is never plotted" };
    }
    if (!CHAIN_LINE.test(lineType)) return undefined;
    const message =
      `A loop of the line type ${quote(lineType)} was taken for a centre line, and left out. ` +
      "To keep it, --select the loops by their numbers.";
    return {
      why: "it is a centre line",
      doubt: isClosed ? { word: "centre-lines", message } : undefined,
    };
  }
}
