// The controls for the particles, and a chart of their count.

import type { JSX } from "preact";
import { standardError } from "../../questions/named-methods/monte-carlo";
import { type Measured, brief, withError } from "../digits";
import type { WalkKind } from "../jobs/particles";
import { useSize } from "./hooks";
import { GREY, INK, TEXT } from "./pictures";
import { type Count, MOST_WALKS, type Particles } from "./release";

const estimateOf = ({ walks, hits }: Count): Measured => ({
  value: hits / walks,
  error: standardError(hits / walks, walks),
});

/** The estimate and its standard error against the count, about the solver's value. */
function Chart({ counts, exact }: { counts: readonly Count[]; exact: Measured }): JSX.Element {
  const [element, { width, height }] = useSize();
  const [left, right, floor] = [14, width - 54, height - 22];
  const reach = 1.3 * standardError(exact.value, 10);
  const xOf = (walks: number): number =>
    left + ((right - left) * Math.log(walks)) / Math.log(MOST_WALKS);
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
        viewBox={`0 0 ${width} ${height}`}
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

export function ReleaseControls(props: { particles: Particles; reflects: boolean }): JSX.Element {
  const { release, kind, isReady, toggle, setKind } = props.particles;
  const last = release?.counts.at(-1);
  const count = (value: number): string => value.toLocaleString("en");
  return (
    <div class="release">
      <div class="row">
        <button class="primary" disabled={!isReady} onClick={toggle}>
          {release && !release.isOver ? "Stop" : "Release particles"}
        </button>
        <select
          aria-label="How a particle is drawn"
          value={kind}
          onChange={({ currentTarget }) => setKind(currentTarget.value as WalkKind)}
        >
          <option value="brownian">Brownian path</option>
          <option value="circles">walk on circles</option>
        </select>
      </div>
      <p class="hint">
        {props.reflects && "There are no particles while a wall reflects."}
        {release?.fault ??
          (last && (
            <>
              <span id="count">{`${count(last.hits)} of ${count(last.walks)}`}</span> on yellow
              {last.hits > 0 && last.hits < last.walks && (
                <>
                  : <b id="estimate">{withError(estimateOf(last))}</b>
                </>
              )}
            </>
          ))}
      </p>
    </div>
  );
}

export function Convergence(props: { particles: Particles; exact?: Measured }): JSX.Element {
  const { particles, exact } = props;
  return (
    <section id="particles">
      <h2>Check it by chance</h2>
      {exact && <Chart counts={particles.release?.counts ?? []} exact={exact} />}
      <p class="hint">
        The share of released particles that stop on yellow, against their number. The band is one
        standard error, and the dashed line is <i>p</i>. All but the first few walk on circles: each
        jumps to a random point of the largest circle that fits, until it meets the wall.
      </p>
    </section>
  );
}
