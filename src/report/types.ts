// Tables and figures are plain data, so that they can be saved and exported again later.

export type Cell = string | number | null;

export type Json =
  string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** How a table or a figure was computed. It is saved with the result, and goes into every export. */
export interface ResultMetadata {
  /** Such as { L: 50, degrees: [64, 128] }. */
  readonly parameters?: Readonly<Record<string, Json>>;
  /**
   * The names of the parameters that are not the paper's; by default, all. Captions and CSV files
   * state these. The rest are kept where a reader can look them up, as in a picture's metadata.
   */
  readonly changed?: readonly string[];
  /** Sentences that a reader must see, such as a solver's that it missed its tolerance. */
  readonly warnings?: readonly string[];
  /** Sentences that qualify the result but ask nothing of the reader. They are set in plain type. */
  readonly notes?: readonly string[];
}

export interface Table extends ResultMetadata {
  readonly caption?: string;
  /** The keys are the CSV's column names. */
  readonly rows: readonly Readonly<Record<string, Cell>>[];
  /** Columns to put first, in this order. The others follow in order of first use. */
  readonly columns?: readonly string[];
  /** Headings to show in place of column names, such as { nu: "ν" }. */
  readonly headings?: Readonly<Record<string, string>>;
  /**
   * Significant digits to show, by column. The default is 12, or 3 where the column's name holds
   * "error", "difference", "residual" or "bias". Strings show as they are; a CSV keeps every digit.
   */
  readonly digits?: Readonly<Record<string, number>>;
  /** Columns whose cells have _{subscripts} and ^{superscripts}. Other cells show as they are. */
  readonly markup?: readonly string[];
  /** Columns that only the CSV has. */
  readonly hidden?: readonly string[];
}

export interface XY {
  readonly x: number;
  readonly y: number;
}

export interface Axis {
  /** Plain text, in which _{…} is a subscript and ^{…} a superscript. So is all figure text. */
  readonly label: string;
  readonly log?: boolean;
  readonly range?: readonly [number, number];
}

export interface Series {
  /** Shown in the legend, if given. */
  readonly name?: string;
  /** One run of points, or several that are drawn alike with gaps between them. */
  readonly points: readonly XY[] | readonly (readonly XY[])[];
  /**
   * "line" by default. "outline" is a heavy solid line, and "grid" a light thin one. "spots" are
   * large ringed markers, which show on any colour.
   */
  readonly draw?: "line" | "markers" | "line+markers" | "outline" | "grid" | "spots";
  /** Picks colour, dash and marker together, from 0 up. By default, the series' position. */
  readonly style?: number;
  /** Half-lengths of vertical error bars, one a point. */
  readonly errors?: readonly number[];
  /** One a run, which is then a line in the colour that the figure's `colourBar` gives that value. */
  readonly values?: readonly number[];
}

export interface Label extends XY {
  readonly text: string;
  /** Which side of the point the text sits on; centred on it by default. */
  readonly side?: "above" | "below" | "left" | "right";
}

/** A quantity over a grid, in colour: values[row][column] at (x[column], y[row]), null for none. */
export interface Field {
  readonly label: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly (readonly (number | null)[])[];
  /** The ends of the colour bar. By default they follow from the values. */
  readonly range?: readonly [number, number];
  /**
   * The loops that bound a smooth field, each with the field on its left. With them it is drawn as
   * bands between level lines, up to that edge; without them, cell by cell.
   */
  readonly within?: readonly (readonly XY[])[];
}

export type FontName = "sans" | "serif";

export interface Figure extends ResultMetadata {
  /** Shown under the picture in a notebook or page; never drawn into an SVG, PNG or PDF file. */
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Set for geometry: one unit is as long on both axes. */
  readonly equalAspect?: boolean;
  readonly series: readonly Series[];
  readonly labels?: readonly Label[];
  readonly arrows?: readonly { readonly from: XY; readonly to: XY }[];
  readonly field?: Field;
  /** The scale for series that have `values`. A field has its own, and a figure only one. */
  readonly colourBar?: Axis;
  /** "sans" by default. */
  readonly font?: FontName;
}

/** Any of plotly's settings. An index of `any` is what lets plotly's own interfaces stand for it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Attributes = { readonly [attribute: string]: any };

export interface PlotlyTrace extends Attributes {
  /** "scatter" by default. */
  readonly type?: string;
}

/** Plotly's ordinary figure, as plain literals or with the types of plotly.js. Its text is plotly's. */
export interface PlotlyFigure extends ResultMetadata {
  readonly data: readonly PlotlyTrace[];
  readonly layout?: Attributes;
  readonly config?: Attributes;
  readonly frames?: readonly Attributes[];
  /** Ours: plain text but for _{…} and ^{…}. */
  readonly caption?: string;
}

/** What is saved and exported. */
export type Result = Table | Figure | PlotlyFigure;

/** A DataFrame or a Series of danfo's, by the members that are read. */
export interface DanfoData {
  readonly columns: readonly string[];
  readonly index: readonly (string | number)[];
  readonly values: readonly unknown[];
}

/** A matrix of ml-matrix's, by the members that are read. */
export interface MatrixData {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** What any solver returns, by the members that they all have. */
export interface SolverResult {
  readonly error: number | null;
  readonly warnings: readonly string[];
}

/** Each row is an object, an array of cells, or one cell. */
export type Rows = DanfoData | MatrixData | readonly (object | Cell | boolean)[];

/** What a cell can show, save or export. `{ caption, rows: dataFrame }` gives a frame a caption. */
export type Showable = Result | Rows | (Omit<Table, "rows"> & { readonly rows: Rows });

export type FigureFormat = "svg" | "png" | "pdf" | "html";
export type TableFormat = "csv" | "markdown" | "latex";

export interface FigureSize {
  /** Millimetres, or a length such as "85mm", "3.4in" or "240pt". 160 mm by default. */
  readonly width?: number | string;
  /** Of the whole picture, given as the width is. By default it follows from the width. */
  readonly height?: number | string;
  readonly font?: FontName;
  /** Pixels an inch of a PNG. 300 by default. */
  readonly dpi?: number;
}

export interface ExportOptions extends FigureSize {
  /** The file to write, or the folder for a file each. Missing folders are made. */
  readonly out: string;
  /** By default, the one that `out`'s extension names. For a folder, a list such as "pdf,latex". */
  readonly format?: FigureFormat | TableFormat | `${string},${string}`;
  /** The folder that holds results/ and figures/. By default ./data, or else the package's. */
  readonly from?: string;
  /** How many panels stand in a row. */
  readonly across?: number;
  /** The columns of a table to write, in order, by name or by heading. */
  readonly columns?: readonly string[];
  /** Our values alone: without the published ones, differences from them, verdicts or bold digits. */
  readonly plain?: boolean;
  /** A table's caption in place of its own; plain text but for _{…} and ^{…}. */
  readonly caption?: string;
  /** A LaTeX table's \label. By default tab:NAME. */
  readonly label?: string;
}

/** One output in several forms, of which a Jupyter front end shows the richest that it knows. */
export interface MimeBundle {
  readonly data: Record<string, unknown>;
  readonly metadata: Record<string, unknown>;
}
