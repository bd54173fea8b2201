// Runs plotly without a browser: in jsdom, with the few measuring and painting calls filled in.

import { type DOMWindow, JSDOM, VirtualConsole } from "jsdom";
import { svgPathProperties } from "svg-path-properties";
import { type CachedScript, cachedScript } from "../../runtime/code-cache";
import { addPainting } from "./canvas";
import { plotlySource } from "./page";
import type { Plot } from "./plot";
import { needsWholePlotly } from "./trace-types";
import { type Run, runsIn, textBox } from "./typeset";

/** A picture with its text held apart, since SVG and PDF each want that in their own way. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** SVG elements, in which <g data-text="3"/> stands for texts[3]. */
  readonly body: string;
  readonly texts: readonly {
    readonly transform: string;
    readonly runs: readonly Run[];
    /** What it reads as, where that is more than its runs joined. */ readonly label?: string;
  }[];
}

function addMeasuring(window: DOMWindow): void {
  function bounds(this: Element): Record<string, number> {
    const { left, top, right, bottom } = textBox(this) ?? { left: 0, top: 0, right: 0, bottom: 0 };
    return { left, top, right, bottom, x: left, y: top, width: right - left, height: bottom - top };
  }
  const measured = new WeakMap<
    Element,
    { d: string; path: InstanceType<typeof svgPathProperties> }
  >();
  function pathOf(element: Element): InstanceType<typeof svgPathProperties> {
    const d = element.getAttribute("d") || "M0,0";
    if (measured.get(element)?.d !== d)
      measured.set(element, { d, path: new svgPathProperties(d) });
    return measured.get(element)!.path;
  }
  Object.assign(window.SVGElement.prototype, {
    getBBox: bounds,
    getBoundingClientRect: bounds,
    getComputedTextLength(this: Element): number {
      return bounds.call(this).width;
    },
    getTotalLength(this: Element): number {
      return pathOf(this).getTotalLength();
    },
    getPointAtLength(this: Element, distance: number): { x: number; y: number } {
      return pathOf(this).getPointAtLength(distance);
    },
  });
}

const windows = new Map<boolean, DOMWindow>();
const plotlyCode = new WeakMap<DOMWindow, CachedScript>();

/** With the `whole` of plotly, or its cartesian part, which loads sooner. */
export function plotlyWindow(whole: boolean = false): DOMWindow {
  if (windows.has(whole)) return windows.get(whole)!;
  const page = new JSDOM("<!doctype html><body></body>", {
    runScripts: "outside-only",
    virtualConsole: new VirtualConsole(),
  });
  const { window } = page;
  addMeasuring(window);
  addPainting(window);
  const code = cachedScript(plotlySource(whole), "plotly.js");
  code.script.runInContext(page.getInternalVMContext());
  plotlyCode.set(window, code);
  windows.set(whole, window);
  return window;
}

/** Drops what only a live plot needs, and the random names that would differ from run to run. */
function tidy(svg: string, uid: string): string {
  let body = svg
    .replace(/^<svg[^>]*>|<\/svg>$/g, "")
    .replaceAll(uid, "")
    // A field's cells keep their sharp edges when enlarged.
    .replaceAll("<image ", '<image image-rendering="optimizeSpeed" ')
    .replace(/ class="[^"]*"/g, "")
    .replace(/ ?(vector-effect: [\w-]+|(stroke-|fill-)?opacity: 1|pointer-events: \w+);/g, "");
  for (let before = ""; before !== body;) {
    before = body;
    body = body.replace(/<(g|defs)(?![^>]*data-text)( [^>]*?)?(\/>|><\/\1>)/g, "");
  }
  return body;
}

export async function draw(plot: Plot): Promise<Drawing> {
  const window = plotlyWindow(needsWholePlotly(plot));
  const { document, Plotly } = window;
  const holder = document.body.appendChild(document.createElement("div"));
  try {
    // Plotly tells plain objects by their prototype, so they must be made in its own realm.
    await Plotly.newPlot(holder, window.JSON.parse(JSON.stringify(plot)));
    const texts = [...holder.querySelectorAll("text")].map((element, index) => {
      const marker = document.createElementNS(element.namespaceURI, "g");
      marker.setAttribute("data-text", String(index));
      const runs = runsIn(element);
      element.replaceWith(marker);
      return { transform: element.getAttribute("transform") ?? "", runs };
    });
    const { _uid: uid } = (holder as unknown as { _fullLayout: { _uid: string } })._fullLayout;
    const { width, height } = plot.layout;
    return { width, height, body: tidy(Plotly.Snapshot.toSVG(holder), uid), texts };
  } finally {
    Plotly.purge(holder);
    holder.remove();
    plotlyCode.get(window)!.keep();
  }
}
