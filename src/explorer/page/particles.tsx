// Particles: the first few walks are drawn, and the rest are counted.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { standardError } from "../../questions/named-methods/monte-carlo";
import type { CirclePath } from "../../questions/named-methods/monte-carlo";
import { type Measured, brief, withError } from "../digits";
import type { Outcome } from "../jobs";
import type { Outline } from "../jobs/outline";
import type { Scene } from "../scene";
import type { Subject } from "../subject";
import type { PageState } from "./page-state";
import { type Frame, useSize } from "./frame";
import { WorkerQueue } from "./worker-queue";
import { GREY, INK, TEXT, colourOf } from "./pictures";

const [DRAWN, MOST] = [5, 1e7];
/** In milliseconds: between drawn walks, between counts, and the most that a count should take. */
const [PER_WALK, PER_COUNT, SLOW] = [700, 120, 400];
const walker = new WorkerQueue();

interface Count {
  readonly walks: number;
  readonly hits: number;
}

export interface Release {
  readonly paths: readonly CirclePath[];
  /** The running totals. */
  readonly counts: readonly Count[];
  readonly isOver: boolean;
  readonly fault?: string;
}

const pause = (time: number): Promise<void> => new Promise((done) => setTimeout(done, time));

async function* releases(scene: Scene, pieces: readonly number[]): AsyncGenerator<Release> {
  let release: Release = { paths: [], counts: [], isOver: false };
  let [seed, walks, hits] = [Math.floor(Math.random() * 2 ** 31), 0, 0];
  const counted = (more: number, found: number): Release => {
    const count = { walks: (walks += more), hits: (hits += found) };
    return { ...release, counts: [...release.counts, count], isOver: walks === MOST };
  };
  const ended = (outcome?: Outcome<unknown>): Release => ({
    ...release,
    isOver: true,
    fault: outcome && "fault" in outcome ? outcome.fault.message : undefined,
  });

  yield release;
  const traced = await walker.run("trace", { scene, walks: DRAWN, seed });
  if (!traced || "fault" in traced) return yield ended(traced);
  for (const path of traced.value) {
    const paths = [...release.paths, path];
    yield (release = { ...counted(1, Number(pieces.includes(path.piece))), paths });
    await pause(PER_WALK);
  }
  for (let batch = 2; walks < MOST;) {
    const [began, more] = [Date.now(), Math.min(batch, MOST - walks)];
    const found = await walker.run("count", { scene, pieces, walks: more, seed: ++seed });
    if (!found || "fault" in found) return yield ended(found);
    yield (release = counted(more, found.value));
    const took = Date.now() - began;
    // On a long boundary most of the time goes in setting up, so even a slow batch grows.
    batch = Math.ceil(batch * (took < SLOW ? 1.3 : batch < 1e5 ? 3 : 1));
    await pause(PER_COUNT - took);
  }
}

/** The particles of this scene and subject, and what starts or stops them. A change of either ends them. */
export function useRelease(scene: Scene, subject?: Subject): [Release | undefined, () => void] {
  const key = subject?.pieces.join();
  const [order, setOrder] = useState<{ scene: Scene; key?: string; isStopped?: boolean }>();
  const [release, setRelease] = useState<Release>();
  const isCurrent = order?.scene === scene && order.key === key;
  useEffect(() => {
    if (!isCurrent) return setOrder(undefined);
    if (order.isStopped) return;
    let isWanted = true;
    void (async () => {
      for await (const next of releases(scene, subject!.pieces)) {
        if (!isWanted) return;
        setRelease(next);
      }
    })();
    return () => {
      isWanted = false;
      walker.cancel();
    };
  }, [order, isCurrent]);
  const current =
    isCurrent && release
      ? { ...release, isOver: release.isOver || Boolean(order.isStopped) }
      : undefined;
  const toggle = (): void => {
    const isStopped = current && !current.isOver;
    if (!isStopped) setRelease(undefined);
    setOrder({ scene, key, isStopped });
  };
  return [current, toggle];
}

/** The walks so far, and the circles of the last. */
export function Walks(props: { release: Release; outline: Outline; frame: Frame }): JSX.Element {
  const { release, outline, frame } = props;
  return (
    <g fill="none" stroke={INK} stroke-linejoin="round">
      {release.paths.map(({ points, circles, piece }, k) => {
        const isLast = k === release.paths.length - 1;
        const end = frame.toScreen(points.at(-1)!);
        const seen = isLast ? circles.filter(({ radius }) => radius > 2 * frame.pixel) : [];
        return (
          <g class="walk">
            {seen.slice(0, 100).map(({ centre, radius }) => {
              const { x, y } = frame.toScreen(centre);
              return <circle cx={x} cy={y} r={radius / frame.pixel} stroke-opacity={0.35} />;
            })}
            <path
              d={frame.path(points.filter(({ x }) => Number.isFinite(x)))}
              stroke-width={1.5}
              stroke-opacity={isLast ? 1 : 0.4}
            />
            <circle cx={end.x} cy={end.y} r={4.5} fill={colourOf(outline, piece)} stroke="#fff" />
          </g>
        );
      })}
    </g>
  );
}

const estimateOf = ({ walks, hits }: Count): Measured => ({
  value: hits / walks,
  error: standardError(hits / walks, walks),
});

/** The estimate and its standard error against the count, about the solver's value. */
function Chart({ counts, exact }: { counts: readonly Count[]; exact: Measured }): JSX.Element {
  const [element, { width, height }] = useSize();
  const [left, right, floor] = [14, width - 54, height - 22];
  const reach = 1.3 * standardError(exact.value, 10);
  const xOf = (walks: number): number => left + ((right - left) * Math.log(walks)) / Math.log(MOST);
  const yOf = (value: number): number =>
    (floor / 2) * (1 - Math.max(-1, Math.min(1, (value - exact.value) / reach)));
  const line = (side: number): string[] =>
    counts.map((count) => {
      const { value, error } = estimateOf(count);
      return `${xOf(count.walks).toFixed(1)},${yOf(value + side * error).toFixed(1)}`;
    });
  const ticks = { "1": 1, "100": 100, "10,000": 1e4, "1,000,000": 1e6 };
  return (
    <div class="chart" ref={element}>
      <svg
        role="img"
        aria-label="The estimate and its standard error, against the number of particles"
        {...TEXT}
        fill={GREY}
      >
        <polygon
          points={[...line(1), ...line(-1).reverse()].join(" ")}
          fill="#0072b2"
          fill-opacity={0.18}
        />
        <path d={`M${left} ${floor / 2}H${right}`} stroke="#d55e00" stroke-dasharray="5 3" />
        <polyline points={line(0).join(" ")} fill="none" stroke="#0072b2" stroke-width={1.5} />
        <path
          d={`M${left} ${floor}H${right}${Object.values(ticks)
            .map((n) => `M${xOf(n)} ${floor}v4`)
            .join("")}`}
          stroke={GREY}
        />
        <text x={width} y={floor / 2 + 4} text-anchor="end" fill={INK}>
          {brief(exact)}
        </text>
        {Object.entries(ticks).map(([text, walks]) => (
          <text x={xOf(walks)} y={height - 3} text-anchor="middle">
            {text}
          </text>
        ))}
      </svg>
    </div>
  );
}

export function Particles(props: {
  state: PageState;
  release?: Release;
  exact?: Measured;
  onToggle: () => void;
}): JSX.Element {
  const { state, release, exact } = props;
  const last = release?.counts.at(-1);
  const reflects = state.scene.reflect.length > 0;
  const count = (value: number): string => value.toLocaleString("en");
  return (
    <section id="particles">
      <h2>Check it by chance</h2>
      <div class="row">
        <button class="primary" disabled={reflects || !exact} onClick={props.onToggle}>
          {release && !release.isOver ? "Stop" : "Release particles"}
        </button>
        {last && (
          <span>
            <b id="estimate">{last.hits > 0 ? withError(estimateOf(last)) : "none yet"}</b>
            <br />
            <span
              class="hint"
              id="count"
            >{`${count(last.hits)} of ${count(last.walks)} stopped there`}</span>
          </span>
        )}
      </div>
      {exact && <Chart counts={release?.counts ?? []} exact={exact} />}
      <p class="hint">
        {release?.fault ??
          (reflects
            ? "A walk on circles cannot reflect, so there are no particles while a wall does."
            : "Each jumps to a random point of the largest circle that fits, until it meets the wall. The band is one standard error; the dashed line is the solver's value.")}
      </p>
    </section>
  );
}
