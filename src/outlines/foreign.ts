// Formats that are not read, and what to do about each.
/* eslint-disable no-control-regex -- binary files start with control characters */

import { InputError } from "../numerics/input";

type Foreign = readonly [signature: Pick<RegExp, "test">, name: string, remedy: string];

const TO_GEOJSON = "Convert it to GeoJSON, with QGIS or ogr2ogr.";
const TO_DXF = "Export the outline as DXF, in its text form.";
const TO_SVG = "Convert it to SVG, with Inkscape for instance.";
const TO_CSV = "Write the vertices as CSV.";
const NETPBM = "a PBM, PGM or PPM image";
/** Enough of a mesh to hold the vertices of any table that could be mistaken for one. */
const MESH_HEAD = 1e7;
const TRACE = "Trace its outline, and save that as SVG or CSV.";

const TO_LOOPS = "Write the boundary's vertices in order as CSV, with a column loop for any holes.";

/** The rows of numbers at the top of a text, without blank lines and comments. */
const numberRows = (text: string): string[][] =>
  text
    .slice(0, MESH_HEAD)
    .split("\n")
    .map((line) => line.replace(/#.*/, "").trim())
    .filter(Boolean)
    .map((line) => line.split(/\s+/));

const areCounts = (row: readonly string[] | undefined, length: number): boolean =>
  row?.length === length && row.every((word) => /^\d+$/.test(word));

/** Triangle starts with the counts of vertices, dimensions, attributes and markers. */
function isTriangle(text: string): boolean {
  if (!/^(\s*#.*\n)*\s*\d+[ \t]+2[ \t]+\d+[ \t]+[01]\s/.test(text.slice(0, 4096))) return false;
  const [counts, ...rows] = numberRows(text);
  const [vertices, , attributes, markers] = counts.map(Number);
  // With no vertices, they are in a .node file, and the count of segments follows.
  if (vertices === 0) return areCounts(rows[0], 2);
  const first = Number(rows[0]?.[0]);
  const isVertex = (row: string[], k: number): boolean =>
    Number(row[0]) === first + k && row.length >= 3 && row.length <= 3 + attributes + markers;
  return vertices >= 3 && first <= 1 && rows.length >= 3 && rows.slice(0, 3).every(isVertex);
}

/** FreeFem counts vertices, triangles and edges. Vertices have three numbers, and triangles four. */
function isFreeFem(text: string): boolean {
  if (!/^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*\n/.test(text.slice(0, 100))) return false;
  const rows = numberRows(text);
  const vertices = Number(rows[0][0]);
  return vertices >= 3 && rows[vertices]?.length === 3 && areCounts(rows[vertices + 1], 4);
}

const BINARY: readonly Foreign[] = [
  [
    /^PK\x03\x04(.{26}[ -\xff]*?|.*PK\x01\x02.{42}[ -\xff]*?)\.(shp|shx|dbf|prj|cpg)/is,
    "a zipped shapefile",
    TO_GEOJSON,
  ],
  [/^fgb.fgb/s, "a FlatGeobuf file", TO_GEOJSON],
  [/^Iout\0/, "an ImageJ ROI", "In ImageJ, use File > Save As > XY Coordinates."],
  [/^P[4-6]\s+(#.*\s+)*\d+\s+\d+\s/, NETPBM, TRACE],
  [/^(PK\x03\x04|\xd0\xcf\x11\xe0)/, "a workbook or an archive", "Save it as CSV, or unpack it."],
  [/^\x1f\x8b/, "a gzip archive", "Unpack it."],
  [/^\x89PNG/, "a PNG image", TRACE],
  [/^\xff\xd8\xff/, "a JPEG image", TRACE],
  [/^GIF8[79]a/, "a GIF image", TRACE],
  [/^(II\*\0|MM\0\*)/, "a TIFF image", TRACE],
  [/^BM.{4}\0{4}/s, "a BMP image", TRACE],
  [/^RIFF.{4}WEBP/s, "a WebP image", TRACE],
  [/^\0\0\x27\x0a/, "a shapefile", TO_GEOJSON],
  [/^SQLite format 3/, "a GeoPackage or SQLite database", TO_GEOJSON],
  [/^AC10\d\d\0/, "a DWG drawing", TO_DXF],
  [/^AutoCAD Binary DXF/, "a binary DXF drawing", TO_DXF],
  [/^\x93NUMPY/, "a NumPy .npy array", "Write it with numpy.savetxt."],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB .mat file", "Write the vertices with writematrix."],
  [/^\x89HDF/, "an HDF5 file", TO_CSV],
  [/^PAR1\x15/, "a Parquet file", TO_CSV],
  [/^%PDF-/, "a PDF document", TO_SVG],
];

const TEXTUAL: readonly Foreign[] = [
  [/^%PDF-/, "a PDF document", TO_SVG],
  [/^%!PS/, "PostScript", TO_SVG],
  [/^\s*(<!doctype html|<html)/i, "an HTML page", "Save the drawing or the data itself."],
  [/^\s*<.*<kml\b|^\s*<kml\b/s, "KML", TO_GEOJSON],
  [/^\s*<.*<gpx\b|^\s*<gpx\b/s, "GPX", TO_GEOJSON],
  [/^\s*<.*opengis\.net\/gml/s, "GML", TO_GEOJSON],
  [/^\s*\{.*"type"\s*:\s*"Topology"/s, "TopoJSON", "Convert it to GeoJSON, with topo2geo."],
  [/^\s*\{.*"(esriGeometry\w+|spatialReference)"/s, "Esri JSON", TO_GEOJSON],
  [/^(\\x)?0(10[36]0000|00000000[36])[\da-f]{40}/i, "WKB", "Write it as WKT, with ST_AsText."],
  [/^ISO-10303-21;/, "a STEP model", TO_DXF],
  [/^.{72}S[ 0]{6}1\n/, "an IGES model", TO_DXF],
  [/^\s*solid\b.*\n\s*facet normal/, "an STL mesh", TO_DXF],
  [/^ply\nformat /, "a PLY mesh", TO_DXF],
  [/^\$MeshFormat/, "a Gmsh mesh", TO_DXF],
  [
    /^\s*(Point|Rectangle|Disk|Circle) ?\(\w+\) ?= ?\{|^SetFactory\(/m,
    "a Gmsh .geo script",
    TO_LOOPS,
  ],
  [/^(\s*#.*\n)*\s*(ST)?C?N?OFF\s+(#.*\s+)*\d+[ \t]+\d+[ \t]+\d+\s/, "an OFF mesh", TO_LOOPS],
  [/^P[1-3]\s+(#.*\s+)*\d+\s+\d+\s+(#.*\s+)*(\d+[ \t]*\n\s*\d+\s|[01] ?[01] ?[01])/, NETPBM, TRACE],
  [/^v( +[-+.\de]+){3} *\n(.*\n)*?f +\d/m, "an OBJ mesh", TO_DXF],
];

const MESHES: readonly Foreign[] = [
  [{ test: isTriangle }, "a .poly or .node file of Triangle's", TO_LOOPS],
  [{ test: isFreeFem }, "a FreeFem mesh", TO_LOOPS],
];

export const foreignFormat = (
  name: string,
  remedy: string,
  kind = "a format that is not read",
): InputError => new InputError(`This is ${name}, ${kind}. ${remedy}`);

function refuse(formats: readonly Foreign[], text: string, kind?: string): void {
  const [, name, remedy] = formats.find(([signature]) => signature.test(text)) ?? [];
  if (name) throw foreignFormat(name, remedy!, kind);
}

/** `ends` has a character for each of the file's first and last bytes: a zip's names come last. */
export const refuseForeignBytes = (ends: string): void => refuse(BINARY, ends, "not a text file");

export function refuseForeignText(text: string): void {
  refuse(TEXTUAL, text.slice(0, 4096));
  refuse(MESHES, text);
}
