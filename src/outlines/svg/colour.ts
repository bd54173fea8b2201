// As much of colour as tells paint from none, and from white paper.

export const WHITE = "255,255,255";
/** Of 255. A colour that is lighter in every channel cannot be told from the paper. */
const PALEST = 250;

export interface Colour {
  /** The same for two spellings of one colour; but a name other than white or black stays a name. */
  readonly key: string;
  readonly alpha: number;
}

/** A number or a percentage, as a fraction of `whole`. */
const fractionOf = (text: string, whole = 1): number =>
  parseFloat(text) / (text.endsWith("%") ? 100 : whole);

export function opacityOf(text: string | undefined = "1"): number {
  const fraction = fractionOf(text);
  return Number.isNaN(fraction) ? 1 : Math.max(0, Math.min(1, fraction));
}

function fromChannels(fractions: readonly number[], alpha: number): Colour {
  const channels = fractions.map((fraction) => Math.round(255 * fraction));
  return { key: channels.every((channel) => channel >= PALEST) ? WHITE : String(channels), alpha };
}

function colourOf(text: string): Colour {
  if (text === "none" || text === "transparent") return { key: text, alpha: 0 };
  if (text === "white" || text === "snow") return { key: WHITE, alpha: 1 };
  if (text === "black") return fromChannels([0, 0, 0], 1);
  const hex = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})\b/.exec(text)?.[1];
  if (hex) {
    const pairs = (hex.length < 6 ? hex.replace(/./g, "$&$&") : hex).match(/../g)!;
    const [red, green, blue, alpha = 1] = pairs.map((pair) => parseInt(pair, 16) / 255);
    return fromChannels([red, green, blue], alpha);
  }
  const [, space, list] = /^([a-z]+)\((.*)\)$/.exec(text) ?? [];
  if (!space || space === "url") return { key: text, alpha: 1 };
  const words = list.trim().split(/[\s,/]+/);
  const alpha = opacityOf(list.includes("/") ? words.at(-1) : space === "color" ? "1" : words[3]);
  if (space.startsWith("rgb")) {
    return fromChannels(
      words.slice(0, 3).map((word) => fractionOf(word, 255)),
      alpha,
    );
  }
  const isWhite = space.startsWith("hsl") && 2.55 * parseFloat(words[2]) >= PALEST;
  return { key: isWhite ? WHITE : text, alpha };
}

export function isBlank(text: string): boolean {
  const { key, alpha } = colourOf(text);
  return key === WHITE || alpha === 0;
}

/** What an element is filled or stroked with; undefined if that leaves no mark. */
export function paintOf(
  style: Readonly<Record<string, string | undefined>>,
  kind: "fill" | "stroke",
  isDefined: (id: string) => boolean,
): Colour | undefined {
  const given = style[kind] ?? (kind === "fill" ? "black" : "none");
  const [, id, fallback] = /^url\(\s*["']?#([^"')\s]*)["']?\s*\)\s*(.*)/.exec(given) ?? [];
  const text = id === undefined || isDefined(id) ? given : fallback.toLowerCase() || "none";
  const { key, alpha } = colourOf(text === "currentcolor" ? (style.color ?? "black") : text);
  const shown = alpha * opacityOf(style[`${kind}-opacity`]);
  return shown > 0 ? { key, alpha: shown } : undefined;
}
