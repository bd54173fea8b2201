// Particles in a picture: the path that is being watched, and the piles of hits.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Complex, add, complex } from "../../numerics/complex";
import type { Piles } from "../piles";
import type { Frame } from "./frame";
import { useProgress } from "./hooks";
import { CHOSEN_INK, INK } from "./pictures";
import type { Release, WatchedWalk } from "./release";

const OTHER_INK = "#7f8c99";
/** The tallest pile is at most this many hits' worth of its greatest height, until it is scaled down. */
const FIRST_HITS = 6;
/** Of a walk on circles, the last steps are too small to see. */
const MOST_CIRCLES = 100;

/** Bars whose heights go as the hits per unit of length, beginning a little off the wall. */
function PileBars({ piles, frame }: { piles: Piles; frame: Frame }): JSX.Element {
  const { bins, hits, counting } = piles;
  const longest = Math.max(...bins.map(({ length }) => length));
  const heights = hits.map((count, k) => (count * longest) / bins[k].length);
  const unit = (frame.margin - 6) / Math.max(FIRST_HITS, ...heights);
  const bars = (counts: boolean): string =>
    bins
      .map(({ at, towards, length }, k) => {
        if (hits[k] === 0 || 2 * counting[k] > hits[k] !== counts) return "";
        const half = Math.max(0.7, Math.min(frame.margin / 5, (0.38 * length) / frame.pixel));
        const [x, y] = [towards.x, -frame.up * towards.y];
        const top = 3 + Math.max(0.6, unit * heights[k]);
        const corner = (up: number, aside: number): string => {
          const point = add(frame.toScreen(at), complex(up * x - aside * y, up * y + aside * x));
          return `${point.x.toFixed(1)} ${point.y.toFixed(1)}`;
        };
        return `M${corner(3, -half)} ${corner(top, -half)} ${corner(top, half)} ${corner(3, half)}Z`;
      })
      .join("");
  return (
    <g class="piles">
      <path d={bars(false)} fill={OTHER_INK} />
      <path d={bars(true)} fill={CHOSEN_INK} />
    </g>
  );
}

function Path(props: {
  walk: WatchedWalk;
  runs: readonly Complex[][];
  circles?: WatchedWalk["circles"];
  frame: Frame;
  isOver: boolean;
}): JSX.Element {
  const { walk, runs, circles = [], frame } = props;
  const progress = useProgress(walk.began, props.isOver ? 0 : walk.duration);
  const [points, steps] = useMemo(
    () => [runs.flat(), runs.flatMap((run) => frame.steps(run))],
    [runs, frame.key],
  );
  // Both pictures have the same number of points, so their particles keep in step. A walk on
  // circles lingers over its first steps, which are the large ones.
  const share = walk.circles ? progress ** 2 : progress;
  const count = 1 + Math.floor(share * (points.length - 1));
  const particle = frame.toScreen(points[count - 1]);
  return (
    <g class="walk" fill="none" stroke={INK} stroke-linejoin="round">
      {circles.slice(0, Math.min(count, MOST_CIRCLES)).map(({ centre, radius }) => {
        const { x, y } = frame.toScreen(centre);
        return <circle cx={x} cy={y} r={radius / frame.pixel} stroke-opacity={0.35} />;
      })}
      <path d={steps.slice(0, count).join("")} stroke-width={walk.circles ? 1.5 : 0.7} />
      <circle class="particle" cx={particle.x} cy={particle.y} r={5} fill="#d0021b" stroke="#fff" />
    </g>
  );
}

export function Walks(props: { release: Release; isImage?: boolean; frame: Frame }): JSX.Element {
  const { release, isImage, frame } = props;
  const { walk, isOver } = release;
  const piles = isImage ? release.imagePiles : release.piles;
  const runs = isImage ? walk?.images : walk?.runs;
  const circles = isImage ? undefined : walk?.circles;
  return (
    <>
      {piles && <PileBars piles={piles} frame={frame} />}
      {runs && <Path walk={walk!} runs={runs} circles={circles} frame={frame} isOver={isOver} />}
    </>
  );
}
