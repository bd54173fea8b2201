// What a name given to `export` stands for.

import { InputError } from "../../numerics/input";
import { type Drawable, panelsOf } from "../figure/panels";
import { type Folders, hasReport } from "../locations";
import { toResult } from "../result";
import { readSaved, savedNames } from "../saved";
import { isRows } from "../table/rows";
import type { Result, Showable, Table } from "../types";

export type Target = string | Showable;

/** A whole page of HTML. */
export interface Page {
  readonly write: () => Promise<string>;
}

export interface Item {
  /** Absent if it was given by value. */
  readonly name?: string;
  readonly content: Table | Drawable | Page;
  /** The folder of results that it came from. */
  readonly from?: string;
}

export interface Sources {
  /** Called only if a name needs it, since finding the default folder may print a remark. */
  readonly folders: () => Folders;
  /** Results that a name means in preference to the saved ones. */
  readonly recent: ReadonlyMap<string, Result>;
}

const PAGES = new Map<string, (folders: Folders) => Promise<string>>([
  ["report", async (folders) => (await import("./report.js")).reportPage(folders)],
]);

/** An array is a list of targets if each item is one. Any other is the rows of a table. */
export function targetsIn(given: Target | readonly Target[]): readonly Target[] {
  const isTarget = (item: unknown): boolean => {
    const { rows, series, data } = (item ?? {}) as Record<string, unknown>;
    return (
      typeof item === "string" ||
      (isRows(item) && !Array.isArray(item)) ||
      isRows(rows) ||
      [series, data].some(Array.isArray)
    );
  };
  const isList = Array.isArray(given) && given.length > 0 && given.every(isTarget);
  return isList ? given : [given as Target];
}

/** The panels of a numbered figure: figure-2 is figure-2a above figure-2b, as in the paper. */
function panelNames(name: string, known: readonly string[]): string[] {
  if (!/\d$/.test(name) || known.includes(name)) return [];
  const names = known.filter((other) => other.slice(0, -1) === name && /[a-z]$/.test(other));
  return names.length > 1 && /^figure-/.test(name) ? [...new Set(names)].sort() : [];
}

function named(name: string, sources: Sources): Item {
  const { folders, recent } = sources;
  const content = recent.get(name);
  if (content) return { name, content };
  const from = folders().results;
  const page = PAGES.get(name);
  if (page) return { name, from, content: { write: () => page(folders()) } };
  const panels = panelNames(name.toLowerCase(), [...recent.keys(), ...savedNames(folders())]);
  if (panels.length === 0) return { name, from, content: readSaved(folders(), name) };
  const parts = panels.map((panel) => named(panel, sources));
  return { name, from, content: sideBySide(parts, 1) };
}

export function sideBySide(items: readonly Item[], across?: number): Drawable {
  const figures = items.flatMap(({ name, content }, i) => {
    if ("panels" in content) return content.panels;
    if ("series" in content || "data" in content) return [content];
    throw new InputError(
      `Only figures go side by side in one file, and ${name ?? `target ${i + 1}`} is not one. For a file each, name a folder.`,
    );
  });
  return panelsOf(figures, across);
}

/** Every saved result, the figures that their panels make, and the report. */
function allNames({ folders }: Sources): string[] {
  const saved = savedNames(folders());
  const wholes = saved
    .map((name) => name.slice(0, -1))
    .filter((name) => panelNames(name, saved).length > 0);
  if (saved.length === 0) throw new InputError(`${folders().results} holds no results to export.`);
  return [...saved, ...wholes, ...(hasReport(folders()) ? ["report"] : [])].sort();
}

export function itemsOf(targets: readonly Target[], sources: Sources): Item[] {
  const spelt = targets.flatMap((target): Target[] =>
    target === "all" ? allNames(sources) : [target],
  );
  return [...new Set(spelt)].map((target) =>
    typeof target === "string" ? named(target, sources) : { content: toResult(target) },
  );
}
