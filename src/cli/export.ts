import { InputError } from "../numerics/input";
import { parseDecimal } from "../report/csv";
import { exportFile, type ExportOptions } from "../report/export";

export type ExportFlags = Omit<ExportOptions, "dpi"> & { readonly dpi?: string };

export async function runExport(target: string, flags: ExportFlags): Promise<void> {
  const dpi = flags.dpi === undefined ? undefined : parseDecimal(flags.dpi);
  if (Number.isNaN(dpi)) throw new InputError(`--dpi must be a number, not "${flags.dpi}".`);
  await exportFile(target, { ...flags, dpi });
  console.error(`Wrote ${flags.out}`);
}
