// Numbers as text, with no digit beyond the error.

const MOST_DIGITS = 12;

export interface Measured {
  readonly value: number;
  readonly error: number;
}

const exponentOf = (x: number): number => Number(x.toExponential().split("e")[1]);

/** To one digit, rounded up. */
function roundedUp(error: number): number {
  const near = Number(error.toExponential(0));
  return near >= error ? near : Number((near + 10 ** exponentOf(near)).toExponential(0));
}

const errorText = (error: number): string =>
  error >= 1e-4 || error === 0 ? String(error) : error.toExponential(0);

/** The value rounded to a multiple of 10^place, if any digit is left. */
function roundedAt(value: number, place: number): string | undefined {
  const digits = exponentOf(value) - place + 1;
  if (digits < 1 || value === 0) return undefined;
  // 0.9996 to three digits is 1.000, which has four.
  const carried = exponentOf(Number(value.toPrecision(digits))) - exponentOf(value);
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(value) < 1e-4
    ? rounded.toExponential(digits + carried - 1)
    : rounded.toPrecision(digits + carried);
}

/**
 * A measure down to the place of its error's first digit, and at most to twelve digits. The error
 * that is returned covers the rounding too. One that is lost in its error is given as a bound.
 */
export function written({ value, error }: Measured): { value: string; error?: string } {
  if (error === 0 && value === 0) return { value: "0" };
  if (!Number.isFinite(value + error)) return { value: "unknown" };
  const finest = exponentOf(value) - MOST_DIGITS + 1;
  for (let place = error > 0 ? Math.max(finest, exponentOf(error)) : finest; ; place++) {
    const text = value > error ? roundedAt(value, place) : undefined;
    if (!text) return { value: `< ${errorText(roundedUp(Math.max(0, value) + error))}` };
    const total = roundedUp(error + Math.abs(Number(text) - value));
    if (total === 0 || exponentOf(total) <= place) return { value: text, error: errorText(total) };
  }
}

export function withError(estimate: Measured): string {
  const { value, error } = written(estimate);
  return error ? `${value} ± ${error}` : value;
}

/** The finest place whose digit the error cannot move by more than one. */
const safePlace = (error: number): number => (error > 0 ? exponentOf(2 * error) + 1 : -Infinity);

/** A measure that stands without its error: three digits, or as many as are safe. */
export function brief(estimate: Measured): string {
  const { value, error } = estimate;
  if (!Number.isFinite(value + error) || value <= error) return written(estimate).value;
  const text = roundedAt(value, Math.max(exponentOf(value) - 2, safePlace(error)));
  return text ?? `< ${errorText(roundedUp(value + error))}`;
}

/** x + iy, to a ten-thousandth of `size` or as far as is safe. */
export function pointText({ x, y }: { x: number; y: number }, error: number, size: number): string {
  if (!Number.isFinite(x + y + error)) return "unknown";
  const place = Math.max(exponentOf(size) - 4, safePlace(error));
  const part = (value: number): string =>
    Math.abs(place) > 12
      ? (roundedAt(Math.abs(value), place) ?? "0")
      : place <= 0
        ? Math.abs(value).toFixed(-place)
        : String(Math.round(Math.abs(value) / 10 ** place) * 10 ** place);
  const isNegative = (value: number): boolean => value < 0 && Number(part(value)) > 0;
  return `${isNegative(x) ? "−" : ""}${part(x)} ${isNegative(y) ? "−" : "+"} ${part(y)}i`;
}

export const totalOf = (
  pieces: readonly number[],
  measures: { readonly pieces: readonly Measured[] },
): Measured =>
  pieces
    .map((piece) => measures.pieces[piece])
    .reduce((a, b) => ({ value: a.value + b.value, error: a.error + b.error }));
