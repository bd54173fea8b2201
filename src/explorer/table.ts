import { textCell } from "../numerics/csv-cell";
import { written } from "./digits";
import type { Measures } from "./jobs/measures";
import type { Outline } from "./jobs/outline";

/** The measures as CSV, with the digits of the page. One that is lost in its error is 0, with that bound. */
export function measuresCsv({ labels, reflect }: Outline, { pieces }: Measures): string {
  const reflecting = new Set(reflect);
  const rows = pieces.map((estimate, k) => {
    const { value, error = "0" } = written(estimate);
    const numbers = value.startsWith("<") ? ["0", value.slice(2)] : [value, error];
    return [k + 1, ...numbers, reflecting.has(k), textCell(labels[k])].join();
  });
  return `${["piece,measure,error,reflects,label", ...rows].join("\n")}\n`;
}
