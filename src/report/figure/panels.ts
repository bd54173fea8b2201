// Several figures as the panels A, B, … of one.

import { InputError, requireInteger } from "../../numerics/input";
import { fullCaption, metadataOf } from "../metadata";
import type { ResultMetadata, Figure, Json, PlotlyFigure } from "../types";
import { NARROWEST } from "./size";

export interface Panels extends ResultMetadata {
  readonly caption: string;
  readonly panels: readonly (Figure | PlotlyFigure)[];
  /** How many stand in a row. By default, as many as fit. */
  readonly across?: number;
}

export type Drawable = Figure | PlotlyFigure | Panels;

const MOST_PANELS = 26;

export const letterOf = (index: number): string => String.fromCharCode(65 + index);

/** The panels' captions, parameters and warnings become the whole's, each under its letter. */
export function panelsOf(panels: Panels["panels"], across?: number): Panels {
  requireInteger("The number of panels", panels.length, 1, MOST_PANELS);
  const parts = panels.flatMap((panel, i) => {
    const own = (panel.caption ?? "").replace(/^Figure \d+[A-Z]?[.:] /, "");
    const text = fullCaption({ ...panel, caption: own, warnings: [] });
    return text ? [`(${letterOf(i)}) ${text}`] : [];
  });
  const parameters = panels.flatMap((panel, i): [string, Json][] =>
    panel.parameters ? [[letterOf(i), panel.parameters]] : [],
  );
  const warned = new Map<string, string[]>();
  panels.forEach((panel, i) => {
    for (const warning of metadataOf(panel).warnings ?? []) {
      warned.set(warning, [...(warned.get(warning) ?? []), letterOf(i)]);
    }
  });
  return {
    caption: parts.join(" "),
    panels,
    across,
    parameters: Object.fromEntries(parameters),
    // The caption has stated them.
    changed: [],
    warnings: [...warned].map(([warning, letters]) => `(${letters.join(", ")}) ${warning}`),
  };
}

/** How many panels stand in a row of `width` millimetres. Rows are filled evenly: four are 2 × 2. */
export function panelsAcross({ panels, across }: Panels, width: number): number {
  const fit = Math.floor(width / NARROWEST);
  if (across === undefined) return Math.ceil(panels.length / Math.ceil(panels.length / fit));
  const wanted = Math.min(
    requireInteger("The number across", across, 1, MOST_PANELS),
    panels.length,
  );
  if (wanted <= fit) return wanted;
  throw new InputError(
    `${wanted} panels in a row need a width of ${wanted * NARROWEST} mm or more, not ${Math.round(width)}.`,
  );
}
