// The two pictures. They are styled by attributes, so that a saved SVG looks the same.

import type { JSX } from "preact";
import { type Complex, ZERO, add, complex, polar } from "../../numerics/complex";
import { LINE_COLOURS, lineShade } from "../../pictures/colours";
import type { Densities } from "../../pictures/density";
import { brief } from "../digits";
import type { Measures } from "../jobs/measures";
import type { Outline } from "../jobs/outline";
import type { Image, Sketch } from "../jobs/sketch";
import type { Stretch } from "../stretches";
import { type Stroke, linesWithin } from "../strokes";
import { Frame, type Size } from "./frame";

export const [INK, GREY, ALARM] = ["#1a1a1a", "#6b6b6b", "#b03000"];
/** What p measures: a band behind the wall, and the piles there. */
export const [CHOSEN_BAND, CHOSEN_INK] = ["#ffeb99", "#d99c00"];
const [GRID, FILL] = ["#b4bcc3", "#f5f8fa"];
/** Okabe and Ito's colours, as in the notebooks' figures. */
const TONES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
export const TEXT = { "font-family": "system-ui, Arial, sans-serif", "font-size": 13 };

export const colourOf = ({ tones }: Outline, piece: number): string =>
  TONES[tones[piece] % TONES.length];

/** Lines and text are heavier on a larger picture, which may be seen from the back of a room. */
const weightOf = ({ height }: Frame): number => Math.max(1, Math.min(1.6, height / 420));

/** The walls, over a band that marks these intervals. */
function Walls(props: {
  strokes: readonly Stroke[];
  outline: Outline;
  frame: Frame;
  intervals: readonly Stretch[];
}): JSX.Element {
  const { strokes, outline, frame, intervals } = props;
  const reflecting = new Set(outline.reflect);
  const weight = weightOf(frame);
  const band = linesWithin(strokes, intervals).map((line) => frame.path(line));
  return (
    <g fill="none" stroke-linejoin="round">
      <path class="band" d={band.join("")} stroke={CHOSEN_BAND} stroke-width={14 * weight} />
      {strokes.map(({ piece, points }) => (
        <path
          d={frame.path(points)}
          stroke={reflecting.has(piece) || outline.isLong ? GREY : colourOf(outline, piece)}
          stroke-width={weight * (outline.isLong ? 1.5 : 3)}
          stroke-dasharray={reflecting.has(piece) ? "7 5" : undefined}
        />
      ))}
    </g>
  );
}

/** A path for each colour, with the denser ones heavier and on top. */
function DenseWalls({ densities, frame }: { densities: Densities; frame: Frame }): JSX.Element {
  const range = [Math.log(densities.range[0]), Math.log(densities.range[1])] as const;
  const paths = LINE_COLOURS.map(() => "");
  for (const { points, density } of densities.lines)
    paths[lineShade(Math.log(density), range)] += frame.path(points);
  return (
    <g class="density" fill="none" stroke-linejoin="round" stroke-linecap="round">
      {paths.map((d, shade) => (
        <path d={d} stroke={LINE_COLOURS[shade]} stroke-width={weightOf(frame) * (1 + shade / 3)} />
      ))}
    </g>
  );
}

function Dot({ at, frame }: { at?: Complex; frame: Frame }): JSX.Element | null {
  if (!at) return null;
  const { x, y } = frame.toScreen(at);
  return <circle cx={x} cy={y} r={6} fill={INK} stroke="#fff" stroke-width={2} />;
}

/** In pixels: the half-width of a handle, and of the start's, which is larger. */
const [HANDLE, START] = [7, 14];

/**
 * Each piece's measure beside it, or a little farther off if a handle is in the way. Of two that
 * would overlap, the larger is written.
 */
function Captions(props: {
  outline: Outline;
  measures: Measures;
  frame: Frame;
  handles: readonly Complex[];
}): JSX.Element {
  const { outline, measures, frame, handles } = props;
  const size = TEXT["font-size"] * weightOf(frame);
  const box = (z: Complex, half: number): Complex & { half: number; tall: number } => ({
    ...frame.toScreen(z),
    half,
    tall: half,
  });
  const taken = [
    ...handles.map((z) => box(z, HANDLE)),
    ...(outline.at ? [box(outline.at, START)] : []),
  ];
  const placed: { x: number; y: number; text: string }[] = [];
  const valueOf = ({ piece }: { piece: number }): number => measures.pieces[piece].value;
  const shown = outline.captions.filter(({ at }) => frame.holds(at));
  for (const { piece, at, towards } of shown.sort((a, b) => valueOf(b) - valueOf(a))) {
    const text = outline.reflect.includes(piece) ? "reflects" : brief(measures.pieces[piece]);
    const [half, tall] = [0.3 * size * text.length, 0.55 * size];
    const away = 0.7 * size + Math.abs(towards.x) * half + Math.abs(towards.y) * tall;
    const [dx, dy] = [towards.x, -frame.up * towards.y];
    const spots = [0, 1.3, -1.3, 2.8, -2.8].flatMap((aside) =>
      [away, away + size].map((out) => {
        const shift = complex(out * dx - aside * size * dy, out * dy + aside * size * dx);
        const { x, y } = add(frame.toScreen(at), shift);
        return { x: Math.max(half, Math.min(frame.width - half, x)), y, half, tall };
      }),
    );
    const spot = spots.find(
      ({ x, y }) =>
        Math.min(y, frame.height - y) >= tall &&
        taken.every(
          (it) => Math.abs(it.x - x) > it.half + half || Math.abs(it.y - y) > it.tall + tall,
        ),
    );
    if (!spot) continue;
    taken.push(spot);
    placed.push({ ...spot, text });
  }
  return (
    <g class="captions" {...TEXT} font-size={size} text-anchor="middle">
      {[
        { fill: "#fff", stroke: "#fff", "stroke-width": 4, "stroke-linejoin": "round" as const },
        { fill: INK },
      ].map((ink) => (
        <g {...ink}>
          {placed.map(({ x, y, text }) => (
            <text x={x.toFixed(1)} y={(y + 0.35 * size).toFixed(1)}>
              {text}
            </text>
          ))}
        </g>
      ))}
    </g>
  );
}

export function RegionPicture(props: {
  sketch: Sketch;
  measures?: Measures;
  frame: Frame;
  intervals: readonly Stretch[];
  /** Where handles lie, which the captions keep clear of. */
  handles?: readonly Complex[];
}): JSX.Element {
  const { sketch, measures, frame, intervals, handles = [] } = props;
  const { outline, grid = [], densities } = sketch;
  const beyond = outline.outside ? `M0 0H${frame.width}V${frame.height}H0Z` : "";
  const rims = outline.rims.map((rim) => `${frame.path(rim)}Z`).join("");
  return (
    <g>
      <path d={beyond + rims} fill={FILL} fill-rule="evenodd" />
      <path
        class="grid"
        d={grid.map((line) => frame.path(line)).join("")}
        fill="none"
        stroke={GRID}
        stroke-width={0.8}
      />
      <Walls strokes={outline.strokes} outline={outline} frame={frame} intervals={intervals} />
      {densities && <DenseWalls densities={densities} frame={frame} />}
      {measures && (
        <Captions outline={outline} measures={measures} frame={frame} handles={handles} />
      )}
      <Dot at={outline.at} frame={frame} />
    </g>
  );
}

export function imageFrame(sketch: Sketch | undefined, size: Size): Frame {
  const reach = sketch?.image?.kind === "outside" ? 2.2 : 1;
  const span = [-reach, reach] as const;
  const margin = reach > 1 ? 0.3 : 1;
  const margins = { width: margin, height: margin };
  return Frame.around({ x: span, y: span }, size, { margins, yDown: sketch?.outline.yDown });
}

export function ImagePicture(props: {
  image: Image;
  outline: Outline;
  frame: Frame;
  intervals: readonly Stretch[];
}): JSX.Element {
  const { image, outline, frame, intervals } = props;
  const { inner, outer, circles, strokes, at } = image;
  const { x, y } = frame.toScreen(ZERO);
  const rays = Array.from({ length: image.rays }, (_, k) =>
    frame.path([inner, outer].map((radius) => polar(radius, (2 * Math.PI * k) / image.rays))),
  );
  return (
    <g>
      <circle cx={x} cy={y} r={outer / frame.pixel} fill={FILL} />
      <circle cx={x} cy={y} r={inner / frame.pixel} fill="#fff" />
      <g fill="none" stroke={GRID} stroke-width={0.8}>
        {circles.map((radius) => (
          <circle cx={x} cy={y} r={radius / frame.pixel} />
        ))}
        <path d={rays.join("")} />
      </g>
      <Walls strokes={strokes} outline={outline} frame={frame} intervals={intervals} />
      <Dot at={at} frame={frame} />
    </g>
  );
}

/** One of a pair of matching points. */
export function Mark({ at, frame }: { at?: Complex; frame: Frame }): JSX.Element | null {
  if (!at) return null;
  const { x, y } = frame.toScreen(at);
  return (
    <circle
      class="mark"
      cx={x}
      cy={y}
      r={6}
      fill="#fff"
      fill-opacity={0.6}
      stroke={INK}
      stroke-width={2}
    />
  );
}
