import { existsSync, readFileSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { JSDOM } from "jsdom";
import { renderToString } from "katex";
import { Marked, type TokenizerAndRendererExtension } from "marked";
import { escapeHtml } from "../markup";
import { highlighted } from "./highlight";

/** Where a notebook stands in the report, which its links and pictures depend on. */
export interface ChapterContext {
  readonly name: string;
  readonly folder: string;
  /** The names of all the notebooks in the report. */
  readonly chapters: readonly string[];
}

const TAGS = new Set(
  `b blockquote br caption code dd del details div dl dt em h2 h3 h4 h5 h6 hr i kbd li ol p pre small
   span strong sub summary sup table tbody td tfoot th thead tr u ul`.split(/\s+/),
);
const ATTRIBUTES = new Set(["align", "colspan", "rowspan"]);

/** Keeps the structure of an output's HTML, and nothing that runs, loads or restyles the page. */
export function safeHtml(html: string): string {
  const write = (node: Node): string => {
    if (node.nodeType === node.TEXT_NODE) return escapeHtml(node.textContent ?? "");
    const tag = node.nodeName.toLowerCase();
    if (tag === "script" || tag === "style") return "";
    const inner = [...node.childNodes].map(write).join("");
    if (!TAGS.has(tag)) return inner;
    const attributes = [...(node as Element).attributes]
      .filter(({ name }) => ATTRIBUTES.has(name))
      .map(({ name, value }) => ` ${name}="${escapeHtml(value)}"`);
    const end = tag === "br" || tag === "hr" ? "" : `</${tag}>`;
    return `<${tag}${attributes.join("")}>${inner}${end}`;
  };
  return write(JSDOM.fragment(html));
}

// As in Jupyter: $$…$$, a bare environment, or $…$ within one paragraph.
const DISPLAYED = /^(?:\$\$([^]+?)\$\$|(\\begin\{([a-z]+\*?)\}[^]+?\\end\{\3\}))/;
const INLINE = /^\$((?:\\[^]|[^\\$])+?)\$/;

/** Formulas are taken out before Markdown can read their underscores and backslashes. */
function formulas(level: "block" | "inline"): TokenizerAndRendererExtension {
  return {
    name: `${level}Formula`,
    level,
    start: (source) => (level === "block" ? /\n(?=\$\$)/ : /\$|\\begin\{/).exec(source)?.index,
    tokenizer(source) {
      const displayed = DISPLAYED.exec(source);
      const match = displayed ?? (level === "inline" ? INLINE.exec(source) : null);
      if (!match) return undefined;
      const tex = match[1] ?? match[2];
      return { type: `${level}Formula`, raw: match[0], tex, displayMode: displayed !== null };
    },
    renderer: ({ tex, displayMode }) =>
      renderToString(tex, { displayMode, throwOnError: false, strict: "ignore" }),
  };
}

const IMAGE_TYPES = new Map([
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".svg", "image/svg+xml"],
]);

function embeddedImage(href: string, folder: string): string | undefined {
  if (href.startsWith("data:image/")) return href;
  const [path, type] = [resolve(folder, href), IMAGE_TYPES.get(extname(href).toLowerCase())];
  if (!type || !existsSync(path)) return undefined;
  return `data:${type};base64,${readFileSync(path, "base64")}`;
}

export const anchorOf = (name: string): string => `notebook-${name.replace(/[^\p{L}\d.]+/gu, "-")}`;

/** A link to another notebook stays in the page. One to a file would lead nowhere, and is dropped. */
function destination(href: string, { chapters }: ChapterContext): string | undefined {
  if (/^(https?|mailto):/i.test(href)) return href;
  const name = basename(href.replace(/#.*/, ""), ".ipynb");
  return chapters.includes(name) ? `#${anchorOf(name)}` : undefined;
}

/** In Jupyter the bars of $|x|$ do not end a table's cell. Marked needs them escaped for that. */
const shieldBars = (markdown: string): string =>
  markdown.replace(/(?<=^|\n)\|.*\n\|[-:| ]+(?:\n\|.*)*/g, (table) =>
    table.replace(/(?<!\\)\$[^$\n]+\$/g, (formula) => formula.replace(/(?<!\\)\|/g, "\\|")),
  );

/** Headings move down a level, under the report's own title. */
export function markdownToHtml(markdown: string, context: ChapterContext): string {
  const marked = new Marked({
    extensions: [formulas("block"), formulas("inline")],
    renderer: {
      heading({ tokens, depth }) {
        const tag = `h${Math.min(6, depth + 1)}`;
        return `<${tag}>${this.parser.parseInline(tokens)}</${tag}>\n`;
      },
      code({ text, lang = "" }) {
        return (
          /^(ts|typescript|js|javascript)$/.test(lang) &&
          `<pre><code>${highlighted(text)}</code></pre>\n`
        );
      },
      html({ text, block }) {
        if (block) return safeHtml(text);
        // Within a line, each tag arrives by itself.
        const [, slash, tag = ""] = /^<(\/?)(\w+)/.exec(text) ?? [];
        if (TAGS.has(tag.toLowerCase())) return `<${slash}${tag}>`;
        return text.startsWith("<!--") ? "" : escapeHtml(text);
      },
      text(token) {
        // After a tag such as <code> or <script>, marked would pass text on unescaped.
        return token.type === "text" && token.escaped ? escapeHtml(token.text) : false;
      },
      link({ href, tokens }) {
        const [target, text] = [destination(href, context), this.parser.parseInline(tokens)];
        return target ? `<a href="${escapeHtml(target)}">${text}</a>` : text;
      },
      image({ href, text }) {
        const source = embeddedImage(href, context.folder);
        const alt = escapeHtml(text);
        return source ? `<img src="${escapeHtml(source)}" alt="${alt}">` : `<em>${alt}</em>`;
      },
    },
  });
  return marked.parse(shieldBars(markdown), { async: false });
}
