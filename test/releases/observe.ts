// How a stored program says what it saw. `report` prints it all as JSON, for `differences` to judge.

const seen: Record<string, { value: unknown; error?: number }> = {};

function keep(name: string, value: unknown, error?: number): void {
  if (name in seen) throw new Error(`Two observations are called "${name}".`);
  seen[name] = { value, error };
}

/** What must stay as it is, but for rounding. */
export const same = (name: string, value: unknown): void => keep(name, value);

/** Numbers that may move within this stated error. */
export const near = (name: string, value: unknown, error: number): void => keep(name, value, error);

/** Fields whose values tell how the work went, such as a residual: only their types must stay. */
export function typed(name: string, fields: Record<string, unknown>): void {
  const types = Object.entries(fields).map(([field, value]) => [field, typeof value]);
  keep(name, Object.fromEntries(types));
}

/** The class of the error that `work` throws, among these. */
export async function thrown(work: () => unknown, ...classes: (new () => Error)[]) {
  try {
    await work();
  } catch (error) {
    return classes.find((it) => error instanceof it)?.name ?? (error as Error).name;
  }
  return "nothing";
}

/** Runs the parts in turn. One that throws is reported, and does not hide the others. */
export async function report(...parts: (() => unknown)[]): Promise<void> {
  const crashes: string[] = [];
  for (const part of parts) {
    try {
      await part();
    } catch (error) {
      crashes.push(`${part.name}: ${(error as Error).stack}`);
    }
  }
  const spelledOut = (_key: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  console.log(JSON.stringify({ seen, crashes }, spelledOut));
}
