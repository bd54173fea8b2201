// What a bundle has in place of libraries.ts: no `require`, and no Buffer.

import * as xml from "@rgrove/parse-xml";
import * as csv from "csv-parse/browser/esm/sync";
import type * as Libraries from "./libraries";

export const csvLibrary = (): typeof csv => csv;
export const xmlLibrary: typeof Libraries.xmlLibrary = () => xml;

export const decodeAs: typeof Libraries.decodeAs = (bytes, encoding) => {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    return undefined;
  }
};
