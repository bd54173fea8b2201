// Between the plane and a picture's pixels.

import { shortest } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import type { Box } from "../../pictures/boundary";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The room round a picture for its captions and piles, in pixels. It grows with the picture. */
const marginFor = ({ width, height }: Size): number =>
  Math.max(24, Math.min(0.11 * height, 0.11 * width));

export class Frame implements Size {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly centre: Complex,
    /** The length in the plane of one pixel. */
    readonly pixel: number,
    /** −1 if y runs down the page. */
    readonly up: 1 | -1,
  ) {}

  /** `margins` are in multiples of the usual one. */
  static around(
    { x, y }: Pick<Box, "x" | "y">,
    size: Size,
    { margins = { width: 1, height: 1 }, yDown }: { margins?: Size; yDown?: boolean } = {},
  ): Frame {
    const { width, height } = size;
    const across = (x[1] - x[0]) / Math.max(1, width - 2 * margins.width * marginFor(size));
    const down = (y[1] - y[0]) / Math.max(1, height - 2 * margins.height * marginFor(size));
    const centre = { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 };
    return new Frame(width, height, centre, Math.max(across, down), yDown ? -1 : 1);
  }

  get margin(): number {
    return marginFor(this);
  }

  /** The same for frames that show the same. */
  get key(): string {
    return JSON.stringify(this);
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

  /** The point itself if it is in view, or else the nearest that is. */
  nearestHeld(z: Complex): Complex {
    const { x, y } = this.toScreen(z);
    const within = (value: number, most: number): number => Math.max(0, Math.min(most, value));
    return this.fromScreen({ x: within(x, this.width), y: within(y, this.height) });
  }

  /** The commands of an SVG path through the points, one a point. */
  steps(points: readonly Complex[]): string[] {
    return points.map((z, k) => {
      const { x, y } = this.toScreen(z);
      return `${k === 0 ? "M" : " "}${x.toFixed(1)} ${y.toFixed(1)}`;
    });
  }

  path(points: readonly Complex[]): string {
    return this.steps(points).join("");
  }
}
