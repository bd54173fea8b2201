// Each parser is loaded when a file first needs it, so that a small job starts at once.
/* eslint-disable @typescript-eslint/no-require-imports */

export const csvLibrary = (): typeof import("csv-parse/sync") => require("csv-parse/sync");
export const xmlLibrary = (): typeof import("@rgrove/parse-xml") => require("@rgrove/parse-xml");

/** The text in these bytes; undefined if the encoding is unknown. */
export function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  // Node's own TextDecoder knows fewer code pages, and in some versions misreads windows-1252.
  const iconv = require("iconv-lite") as typeof import("iconv-lite");
  return iconv.encodingExists(encoding) ? iconv.decode(Buffer.from(bytes), encoding) : undefined;
}
