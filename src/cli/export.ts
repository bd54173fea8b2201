import { InputError } from "../numerics/input";
import { noteSentences, parameterSentences, warningSentences } from "../report/metadata";
import { parseDecimal } from "../report/csv";
import { type ExportOptions, exportTargets } from "../report/export";
import type { Item } from "../report/export/targets";
import { whyInteractive } from "../report/figure/render";
import { markupToText } from "../report/markup";
import { excerptRemarks } from "../report/table/excerpt";

type Typed = "dpi" | "across" | "columns";
export type ExportFlags = Omit<ExportOptions, Typed> & { readonly [flag in Typed]?: string };

function numberFlag(flags: ExportFlags, name: "dpi" | "across"): number | undefined {
  const value = flags[name] === undefined ? undefined : parseDecimal(flags[name]);
  if (Number.isNaN(value))
    throw new InputError(`--${name} must be a number, not "${flags[name]}".`);
  return value;
}

/** What the reader of a file should know, and might not open it to see. */
function remarksOn({ content }: Item, options: ExportOptions): string[] {
  if ("write" in content) return [];
  const why = "rows" in content ? undefined : whyInteractive(content);
  const parts = "panels" in content ? content.panels : [content];
  return [
    ...new Set(parts.flatMap((part) => [...parameterSentences(part), ...noteSentences(part)])),
    ...warningSentences(content),
    ...("rows" in content ? excerptRemarks(content, options) : []),
    ...(why ? [`It has no SVG, PNG or PDF: ${why}.`] : []),
  ];
}

export async function runExport(targets: string[], flags: ExportFlags): Promise<void> {
  const [dpi, across] = [numberFlag(flags, "dpi"), numberFlag(flags, "across")];
  const columns = flags.columns?.split(",").map((name) => name.trim());
  const options = { ...flags, dpi, across, columns };
  const jobs = await exportTargets(targets, options);
  const items = new Set(jobs.map(({ item }) => item));
  for (const from of new Set([...items].map(({ from }) => from))) console.error(`Read ${from}`);
  for (const item of items) {
    const paths = jobs.filter((job) => job.item === item).map(({ path }) => path);
    console.error(`Wrote ${paths.join(", ")}`);
    for (const remark of remarksOn(item, options)) console.error(`  ${markupToText(remark)}`);
  }
}
