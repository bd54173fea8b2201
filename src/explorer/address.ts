// A scene as the part of an address after the #, such as "stadium=2&at=0.5,0".

import { MAX_BULGE } from "../geometry/curves/arc";
import { requirePoint } from "../geometry/curves/curve";
import type { Vertex } from "../geometry/regions/shapes";
import { InputError, isDecimal, requireInteger, requireNumber } from "../numerics/input";
import { parseLength } from "../questions/named-methods/exact-length";
import { MAX_EDITED, type Scene, type Source, isPaper, loopsOf, sceneOf } from "./scene";
import { type LoopEnds, type Stretch, loopAt, loopEndsOf, tidyPlace } from "./stretches";

/** Longer links are cut short by mail and chat programs. */
const MAX_CHARACTERS = 8000;

/** Also escapes what such a program would take for the end of the link. */
const escaped = (text: string): string =>
  new URLSearchParams({ "": text }).toString().slice(1).replaceAll("*", "%2A");

const rowOf = ({ x, y, bulge }: Vertex): string => (bulge ? [x, y, bulge] : [x, y]).join();

/** An address counts vertices from 1, and so places too. */
const stretchText = (stretch: Stretch): string =>
  stretch.map((place) => tidyPlace(place + 1)).join(":");

/** Nothing, if the scene is too large for an address. */
export function addressOf(scene: Scene): string | undefined {
  const { source, at } = scene;
  if (source.kind === "file") return undefined;
  const labels = loopsOf(scene).flatMap((loop) => loop.map(({ label }) => label ?? ""));
  const shape = isPaper(source)
    ? [`${source.kind}=${escaped(source.length)}`]
    : [
        `loops=${source.loops.map((loop) => loop.map(rowOf).join(";")).join("/")}`,
        labels.some(Boolean) &&
          `labels=${labels.map((it) => escaped(it.replaceAll("\n", " "))).join("%0A")}`,
        `name=${escaped(scene.name)}`,
      ];
  const parts = [
    ...shape,
    at && `at=${at.x},${at.y}`,
    scene.reflect.length > 0 && `reflect=${scene.reflect.map((k) => k + 1).join()}`,
    scene.of && `p=${scene.of.map(stretchText).join()}`,
    scene.outside && "outside",
    scene.repair && "repair",
    scene.yDown && "down",
  ];
  // A plus sign stands for a space, so 1e+21 must do without.
  const address = parts
    .map((part) => (part && /^(loops|at)=/.test(part) ? part.replaceAll("+", "") : part))
    .filter(Boolean)
    .join("&");
  return address.length <= MAX_CHARACTERS ? address : undefined;
}

const numbersIn = (text: string): number[] =>
  text.split(",").map((part) => (isDecimal(part) ? Number(part) : NaN));

const plain = (text: string): string => text.replace(/[\p{Cc}\ufffe\uffff]+/gu, " ").trim();

function sourceIn(fields: URLSearchParams): Source {
  for (const kind of ["stadium", "rectangle"] as const) {
    const length = fields.get(kind)?.trim();
    if (length !== undefined && parseLength(length)) return { kind, length };
  }
  const text = fields.get("loops");
  if (!text) throw new InputError("It names no shape.");
  const labels = fields.get("labels")?.split("\n") ?? [];
  let count = 0;
  const vertexIn = (row: string): Vertex => {
    const [x, y, bulge = 0] = numbersIn(row);
    const label = plain(labels[count] ?? "");
    requireInteger("The number of vertices", ++count, 1, MAX_EDITED);
    requireNumber(`The bulge at vertex ${count}`, bulge, -MAX_BULGE, MAX_BULGE);
    const point = requirePoint(`Vertex ${count}`, { x, y });
    return { ...point, ...(bulge && { bulge }), ...(label && { label }) };
  };
  const loops = text.split("/").map((loop) => loop.split(";").map(vertexIn));
  if (loops.some((loop) => loop.length < 2)) throw new InputError("A loop has only one vertex.");
  return { kind: "drawn", loops };
}

function stretchIn(text: string, ends: LoopEnds): Stretch {
  const places = numbersIn(text.replace(":", ",")).map((place) => tidyPlace(place - 1));
  const [from, to] = places;
  const [first, last] = loopAt(from, ends);
  if (places.length === 2 && from >= 0 && first < to && to <= last && from !== to)
    return [from, to];
  throw new InputError(
    `A stretch of p runs between two places of one loop, from 1 to ${ends.at(-1)! + 1}, as in p=1:2.5.`,
  );
}

/** An address may have been typed or cut short, so a fault is an InputError. */
export function sceneAt(address: string): Scene {
  const fields = new URLSearchParams(address);
  const source = sourceIn(fields);
  const name = isPaper(source) ? source.kind : plain(fields.get("name") ?? "") || "shape";
  const scene = sceneOf(name, source);
  const count = loopsOf(scene).flat().length;
  const [at, reflect] = ["at", "reflect"].map((key) =>
    fields.has(key) ? numbersIn(fields.get(key)!) : undefined,
  );
  const ends = loopEndsOf(loopsOf(scene));
  const of = fields
    .get("p")
    ?.split(",")
    .map((text) => stretchIn(text, ends));
  return {
    ...scene,
    ...(of && { of }),
    outside: fields.has("outside"),
    repair: fields.has("repair"),
    ...(fields.has("down") && { yDown: true }),
    reflect: [...new Set(reflect)].map((k) => requireInteger("A piece", k, 1, count) - 1),
    ...(at && { at: requirePoint("The start", { x: at[0], y: at[1] }) }),
  };
}
