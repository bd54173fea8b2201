// The condition on each piece, from flags such as --value 1,3=100. Faults name pieces from 1.

import { InputError, extendedNumber } from "../../numerics/input";
import type { Condition } from "../../questions";
import { LARGEST_DATA } from "../../questions/common/limits";
import { CONDITION_FLAGS, type ConditionFlag, type Flags, listOfPieces, piecesIn } from "./flags";

/** Pieces are by index from 0. */
export interface GivenConditions {
  readonly reflect: readonly number[];
  /** The pieces of each --conductor. */
  readonly conductors: readonly (readonly number[])[];
  /** All the rest, as the library takes them. */
  readonly conditions: readonly Condition[];
}

type Quantity = "value" | "flux" | "rate";

/** What follows the pieces and an equals sign, if anything does. */
const NUMBERS: Partial<Record<ConditionFlag, { names: Quantity[]; form: string }>> = {
  value: { names: ["value"], form: "PIECES=U, such as 1,3=100" },
  flux: { names: ["flux"], form: "PIECES=G, such as 1,3=-0.5" },
  robin: { names: ["rate", "flux"], form: "PIECES=K,G, such as 1,3=2,0" },
  rate: { names: ["rate"], form: "PIECES=K, such as 1,3=2" },
};

function readCondition(flag: ConditionFlag, text: string, count: number): Condition {
  const refuse = (wanted: string): never => {
    throw new InputError(`--${flag} must be ${wanted}, not ${JSON.stringify(text)}.`);
  };
  if (!NUMBERS[flag]) {
    const pieces = piecesIn(text, count) ?? refuse(listOfPieces(count));
    return flag === "float" ? { pieces, floating: true } : { pieces };
  }
  const { names, form } = NUMBERS[flag];
  const [list, data = "", ...more] = text.replaceAll("−", "-").split("=");
  const numbers = data
    .trim()
    .split(/\s*,\s*/)
    .map(extendedNumber);
  if (more.length > 0 || numbers.length !== names.length || numbers.some(Number.isNaN))
    refuse(form);
  if (numbers.some((number) => Math.abs(number) > LARGEST_DATA))
    refuse(`given finite numbers, at most ${LARGEST_DATA} in size`);
  if (names[0] === "rate" && numbers[0] < 0) {
    throw new InputError(
      `A rate cannot be negative, but in --${flag} ${text} it is ${numbers[0]}. Such a wall would ` +
        "give out more than reaches it, and the problem could have no answer or many.",
    );
  }
  return {
    pieces: piecesIn(list, count) ?? refuse(`${form}, with pieces from 1 to ${count}`),
    ...Object.fromEntries(names.map((name, k) => [name, numbers[k]])),
  };
}

/** `count` is how many pieces the shape has. */
export function readConditions(flags: Flags, count: number): GivenConditions {
  const given = CONDITION_FLAGS.flatMap((flag) =>
    (flags[flag] ?? []).map((text) => ({
      flag,
      text,
      condition: readCondition(flag, text, count),
    })),
  );
  const byPiece = new Map<number, (typeof given)[number]>();
  for (const one of given) {
    for (const piece of one.condition.pieces) {
      const earlier = byPiece.get(piece);
      // To reflect twice is still to reflect.
      if (earlier && !(earlier.flag === "reflect" && one.flag === "reflect")) {
        throw new InputError(
          `Piece ${piece + 1} has been given two conditions: --${earlier.flag} ${earlier.text} and --${one.flag} ${one.text}.`,
        );
      }
      byPiece.set(piece, one);
    }
  }
  const piecesOf = (wanted: ConditionFlag): (readonly number[])[] =>
    given.filter(({ flag }) => flag === wanted).map(({ condition }) => condition.pieces);
  return {
    reflect: [...new Set(piecesOf("reflect").flat())],
    conductors: piecesOf("conductor"),
    conditions: given
      .filter(({ flag }) => flag !== "reflect" && flag !== "conductor")
      .map(({ condition }) => condition),
  };
}

/** Values, mirrors and floating conductors are kept by a conformal map. Fluxes and rates are not. */
export const dependsOnLengths = ({ flux = 0, rate = 0 }: Condition): boolean =>
  flux !== 0 || rate !== 0;
