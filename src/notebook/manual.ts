// The manual as it is copied into a reader's project, whose top folder is their own.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { packageRoot } from "../report/locations";

/** The path in a link or a picture, without its anchor. One with a colon is a URL. */
const LINK = /(?<=\]\(|\bsrc=")[\w./-]+(?=[)"#])/g;

/** What lies outside docs and notebooks, as the README does, goes into a folder of the manual. */
const placeOf = (file: string): string =>
  /^(docs|notebooks)\//.test(file) ? file : posix.join("docs", "package", file);

/** The pages and all that they link to, by their paths within the project's docs. */
export function manualFiles(): Map<string, string | Buffer> {
  const wanted = new Set(
    readdirSync(join(packageRoot, "docs"), { recursive: true, encoding: "utf8" })
      .filter((file) => /\.(md|png|svg)$/.test(file))
      .map((file) => posix.join("docs", file.replaceAll("\\", "/"))),
  );
  const relinked = (page: string, text: string): string =>
    text.replace(LINK, (link) => {
      const target = posix.join(posix.dirname(page), link);
      if (!existsSync(join(packageRoot, target))) return link;
      if (!target.startsWith("notebooks/")) wanted.add(target);
      return posix.relative(posix.dirname(placeOf(page)), placeOf(target));
    });
  const files = new Map<string, string | Buffer>();
  for (const file of wanted) {
    const bytes = readFileSync(join(packageRoot, file));
    const contents = file.endsWith(".md") ? relinked(file, bytes.toString()) : bytes;
    files.set(posix.relative("docs", placeOf(file)), contents);
  }
  return files;
}
