// As much of CSS as tells whether an element is seen, and where.

import type { XmlElement } from "@rgrove/parse-xml";
import { LimitError } from "../sketch";
import { type Warn, quote } from "../text";
import { localName } from "./document";
import { INHERITED, INITIAL, PRESENTATION, isUnread, lacksUnit, matters } from "./properties";
import { remembered } from "./remembered";

const MAX_MATCHES = 2e7;
const PRESENTED = new Set(PRESENTATION);

export type Style = Readonly<Record<string, string | undefined>>;

interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly weight: number;
}

interface Declared {
  readonly style: Style;
  readonly unread: readonly string[];
  /** The whole style, under each one that it has inherited from. */
  readonly under: Map<Style, Style>;
}

interface Rule {
  readonly number: number;
  /** From the element outwards: simple selectors such as "g", ".wall" and "#id", or [">"]. */
  readonly chain: readonly (readonly string[])[];
  readonly declarations: readonly Declaration[];
}

/** Ids and path data keep their letter case. */
const tidied = (value: string): string =>
  /^(url|path)\(/.test(value.trim()) ? value.trim() : value.trim().toLowerCase();

function declarationsIn(text: string, weight: number): Declaration[] {
  return withoutComments(text)
    .split(";")
    .flatMap((declaration) => {
      const colon = declaration.indexOf(":");
      const property = declaration.slice(0, Math.max(colon, 0)).trim().toLowerCase();
      if (!/^[-a-z]{1,40}$/.test(property)) return [];
      const [value, important] = declaration.slice(colon + 1).split("!");
      return [{ property, value: tidied(value), weight: weight + (important ? 1e12 : 0) }];
    });
}

const withoutComments = (text: string): string =>
  text
    .split("/*")
    .map((part, k) => (k ? part.slice(part.indexOf("*/") + 2) : part))
    .join("");

/** The simple selectors that an element answers to. */
function selectorsOf(element: XmlElement): string[] {
  const { id, class: classes = "" } = element.attributes;
  return [
    "*",
    localName(element),
    `#${id ?? ""}`,
    ...classes.split(/\s+/).map((name) => `.${name}`),
  ];
}

function cascaded(declarations: readonly Declaration[]): Declared {
  const style: Record<string, string | undefined> = {};
  const unread = new Set<string>();
  for (const { property, value, weight } of declarations.toSorted((a, b) => a.weight - b.weight)) {
    if (isUnread(property, value) || (weight > 0 && lacksUnit(property, value))) {
      unread.add(property);
    } else {
      unread.delete(property);
      const initial = value === "initial" ? INITIAL.get(property) : value;
      style[property] = /^(inherit|unset|revert)$/.test(value) ? undefined : initial;
    }
  }
  return { style, unread: [...unread], under: new Map() };
}

export class Styles {
  /** By the last simple selector of each. */
  private readonly rules = new Map<string, Rule[]>();
  private readonly own = new Map<XmlElement, Declared>();
  /** By their declarations. */
  private readonly alike = new Map<string, Declared>();
  /** For a style that changes nothing inherited: the outer one that hands down the same. */
  private readonly heritage = new Map<Style, Style>();
  private count = 0;
  private matches = 0;

  constructor(
    sheets: readonly string[],
    private readonly warn: Warn,
  ) {
    for (const sheet of sheets) {
      const text = withoutComments(sheet);
      if (text.includes("@import")) warn("The SVG imports a style sheet, which was not opened.");
      let within = false;
      for (const block of text.split("}")) {
        const parts = block.split("{");
        // Rules within @media and the like apply only sometimes.
        within = parts.length > 2 || (within && parts.length > 1);
        if (parts.length > 1)
          this.addRules(parts.at(-2)!.split(";").at(-1)!, parts.at(-1)!, within);
      }
    }
  }

  /** Elements that are styled alike get the same object, so what follows from it can be kept. */
  of(element: XmlElement, parent: Style): Style {
    const declared = this.declaredFor(element);
    const from = this.heritage.get(parent) ?? parent;
    return remembered(declared.under, from, () => {
      const style = { ...declared.style };
      for (const property of INHERITED) style[property] ??= from[property];
      if (INHERITED.every((property) => style[property] === from[property])) {
        this.heritage.set(style, from);
      }
      return style;
    });
  }

  isHidden(element: XmlElement): boolean {
    return this.declaredFor(element).style.display === "none";
  }

  /** The element's own properties that could change the picture, and are not read. */
  unreadOn(element: XmlElement): readonly string[] {
    return this.declaredFor(element).unread;
  }

  private addRules(selectors: string, body: string, conditional: boolean): void {
    if (!declarationsIn(body, 0).some(({ property }) => matters(property))) return;
    if (selectors.includes("@font-face")) return;
    for (const selector of selectors.split(",").map((part) => part.trim())) {
      const words = selector.replaceAll(">", " > ").split(/\s+/).reverse();
      const chain = words.map((word) => word.match(/^[*>]|[.#]?[-\w\P{ASCII}]+/gu) ?? []);
      if (
        conditional ||
        !selector ||
        words.length > 20 ||
        chain.some((parts, k) => parts.join("") !== words[k])
      ) {
        if (!selector.includes(":hover"))
          this.warn(`The style rule for ${quote(selector)} was not applied.`);
        continue;
      }
      const rank = (part: string): number =>
        part[0] === "#" ? 1e4 : part[0] === "." ? 100 : /^[*>]/.test(part) ? 0 : 1;
      const weight =
        chain.flat().reduce((sum, part) => sum + rank(part), 1) - 1 / (2 + this.count++);
      const key = chain[0].at(-1)!;
      if (!this.rules.has(key)) this.rules.set(key, []);
      this.rules
        .get(key)!
        .push({ number: this.count, chain, declarations: declarationsIn(body, weight) });
    }
  }

  private applies(chain: Rule["chain"], element: XmlElement): boolean {
    if (++this.matches > MAX_MATCHES)
      throw new LimitError("The SVG's style sheet has too many rules for its elements.");
    const selectors = selectorsOf(element);
    if (!chain[0].every((part) => selectors.includes(part))) return false;
    const direct = chain[1]?.[0] === ">";
    const rest = chain.slice(direct ? 2 : 1);
    if (rest.length === 0) return true;
    for (let above = element.parent; above && "attributes" in above; above = above.parent) {
      if (this.applies(rest, above)) return true;
      if (direct) break;
    }
    return false;
  }

  private declaredFor(element: XmlElement): Declared {
    return remembered(this.own, element, () => this.declare(element));
  }

  private declare(element: XmlElement): Declared {
    const { attributes } = element;
    const named = Object.keys(attributes).filter((key) => PRESENTED.has(key) && attributes[key]);
    const inline = attributes.style ?? "";
    const ruled = this.rules.size > 0 ? this.rulesFor(element) : [];
    // No text in XML has a null character.
    let key = inline;
    for (const property of named) key += `\0${property}\0${attributes[property]}`;
    for (const { number } of ruled) key += `\0${number}`;
    return remembered(this.alike, key, () =>
      cascaded([
        ...named.map((property) => ({ property, value: tidied(attributes[property]), weight: 0 })),
        ...ruled.flatMap(({ declarations }) => declarations),
        ...declarationsIn(inline, 1e9),
      ]),
    );
  }

  private rulesFor(element: XmlElement): Rule[] {
    return selectorsOf(element)
      .flatMap((selector) => this.rules.get(selector) ?? [])
      .filter(({ chain }) => this.applies(chain, element));
  }
}
