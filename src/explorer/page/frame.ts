// Between the plane and a picture's pixels.

import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { shortest } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import type { Box } from "../../pictures/boundary";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export class Frame implements Size {
  constructor(
    readonly width: number,
    readonly height: number,
    private readonly centre: Complex,
    /** The length in the plane of one pixel. */
    readonly pixel: number,
    /** −1 if y runs down the page. */
    readonly up: 1 | -1,
  ) {}

  /** Leaves a margin for the captions. */
  static around(
    { x, y }: Pick<Box, "x" | "y">,
    { width, height }: Size,
    margin: Size,
    yDown?: boolean,
  ): Frame {
    const across = (x[1] - x[0]) / Math.max(1, width - 2 * margin.width);
    const down = (y[1] - y[0]) / Math.max(1, height - 2 * margin.height);
    const centre = { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 };
    return new Frame(width, height, centre, Math.max(across, down), yDown ? -1 : 1);
  }

  toScreen({ x, y }: Complex): Complex {
    return {
      x: this.width / 2 + (x - this.centre.x) / this.pixel,
      y: this.height / 2 - (this.up * (y - this.centre.y)) / this.pixel,
    };
  }

  fromScreen({ x, y }: Complex): Complex {
    return {
      x: this.centre.x + (x - this.width / 2) * this.pixel,
      y: this.centre.y - this.up * (y - this.height / 2) * this.pixel,
    };
  }

  /** A step on the screen, as a step in the plane. */
  step({ x, y }: Complex): Complex {
    return { x: x * this.pixel, y: -this.up * y * this.pixel };
  }

  /** The point with the fewest digits within a pixel or so. */
  tidy({ x, y }: Complex): Complex {
    return { x: shortest(x, 1.5 * this.pixel), y: shortest(y, 1.5 * this.pixel) };
  }

  holds(z: Complex, margin: number = 0): boolean {
    const { x, y } = this.toScreen(z);
    return Math.min(x, y, this.width - x, this.height - y) >= margin;
  }

  /** An SVG path through the points. */
  path(points: readonly Complex[]): string {
    const pairs = points.map((z) => {
      const { x, y } = this.toScreen(z);
      return `${x.toFixed(1)} ${y.toFixed(1)}`;
    });
    return pairs.length > 0 ? `M${pairs.join(" ")}` : "";
  }
}

/** An element's size, which the style sheet decides. */
export function useSize(): [RefObject<HTMLDivElement>, Size] {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 300, height: 200 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}
