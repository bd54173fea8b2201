// Colour scales. The lightness of each changes steadily, so that it survives grey print.

/** Viridis, from dark to light: for a field that fills a region. */
const FIELD = "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725";
/** From light to dark: for a line on white paper, where much should stand out and little fade. */
const LINE = "f3dcae fdb863 f98e52 e95562 b73779 822681 51127c 1d1147";

/** `count` colours at equal steps from one end of a scale to the other. */
function steps(scale: string, count: number): string[] {
  const stops = scale.split(" ").map((hex) => hex.match(/../g)!.map((byte) => parseInt(byte, 16)));
  return Array.from({ length: count }, (_, k) => {
    const place = (k / Math.max(1, count - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    const mixed = stops[below].map((low, i) => low + (place - below) * (stops[below + 1][i] - low));
    return `rgb(${mixed.map(Math.round).join(",")})`;
  });
}

export const fieldColours = (count: number): string[] => steps(FIELD, count);

/** The count is odd, so that the middle of a range is not on the edge between two colours. */
export const LINE_COLOURS = steps(LINE, 11);

/** Which of `LINE_COLOURS` shows a value. One beyond the range takes the colour of that end. */
export function lineShade(value: number, [low, high]: readonly [number, number]): number {
  const band = Math.floor((LINE_COLOURS.length * (value - low)) / (high - low));
  return band > 0 ? Math.min(band, LINE_COLOURS.length - 1) : 0;
}
