import { InputError } from "../../numerics/input";
import { total } from "../../numerics/vector";
import { markupToText, writeMarkup } from "../markup";
import type { Table } from "../types";
import { type ShownColumn, shownRows, showTable } from "./display";
import { writeCell } from "./text";

/** "α alpha β beta" becomes entries for α and β. */
function spell(pairs: string, write: (name: string) => string): [string, string][] {
  return [...pairs.matchAll(/(\S+)\s+(\S+)/g)].map(([, symbol, name]) => [symbol, write(name)]);
}

// Only what LaTeX itself defines, so that the table needs no package but booktabs.
const SPELLINGS = new Map([
  ...spell(
    `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota
     κ kappa λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi
     ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi
     Ψ Psi Ω Omega × times · cdot ⋅ cdot ± pm ∓ mp ÷ div ≤ leq ≥ geq ≠ neq ≈ approx ∼ sim ≃ simeq
     ≡ equiv ∝ propto ≪ ll ≫ gg ∞ infty → rightarrow ← leftarrow ↔ leftrightarrow ⇒ Rightarrow
     ↦ mapsto ∂ partial ∇ nabla ∑ sum ∏ prod ∫ int √ surd ∈ in ⊂ subset ∪ cup ∩ cap ∘ circ ℓ ell
     ‖ | ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ∠ angle ⊥ perp ✓ surd`,
    (name) => `$\\${name}$`,
  ),
  ...spell(`− - < < > > | | ′ ' ″ '' ° ^\\circ`, (math) => `$${math}$`),
  ...spell(
    `\\ textbackslash ~ textasciitilde ^ textasciicircum \` textasciigrave … dots ß ss æ ae Æ AE
     œ oe Œ OE ø o Ø O ł l Ł L ı i § S £ pounds € texteuro © copyright • textbullet`,
    (name) => `\\${name}{}`,
  ),
  ...spell(
    "– -- — --- ‘ ` ’ ' “ `` ” '' \" '' ⁄ / ο o Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X",
    (text) => text,
  ),
  ...[..."#$%&_{}"].map((c): [string, string] => [c, `\\${c}`]),
  // After \\ or a rule, a bare [ or * would be read as that command's option.
  ...[..."[]*"].map((c): [string, string] => [c, `{${c}}`]),
]);

const ACCENTS = new Map(
  spell(
    "\u0300 ` \u0301 ' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 \" \u030a r \u030b H \u030c v \u0327 c",
    (name) => `\\${name}`,
  ),
);

function spellCharacter(character: string): string {
  const known = SPELLINGS.get(character);
  if (known !== undefined) return known;
  if (/[\s\p{Cc}]/u.test(character)) return " ";
  if (character <= "~") return character;
  const [base, mark, ...more] = character.normalize("NFD");
  if (ACCENTS.has(mark) && more.length === 0 && base <= "~") return `${ACCENTS.get(mark)}{${base}}`;
  const plainer = character.normalize("NFKC");
  if (plainer !== character) return escapeLatex(plainer);
  // pdflatex would stop at this character, so its number stands in for it.
  return `{[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]}`;
}

const escapeLatex = (text: string): string =>
  [...text.normalize("NFC")].map(spellCharacter).join("");

function markupToLatex(markup: string): string {
  const scripted = markup
    .replace(/[⁰¹²³⁴-⁻ⁿ]+/g, (run) => `^{${run.normalize("NFKC")}}`)
    .replace(/[₀-₋]+/g, (run) => `_{${run.normalize("NFKC")}}`);
  return writeMarkup(scripted, {
    plain: escapeLatex,
    script: (kind, inner) => `\\text${kind === "sub" ? "sub" : "super"}script{${inner}}`,
  });
}

/** How many digits of each size of type fit across the text of a plain article. */
const TYPE_SIZES = [
  { command: "small", fits: 74 },
  { command: "footnotesize", fits: 80 },
  { command: "scriptsize", fits: 86 },
];
const NARROWEST_PROSE = 11;
const COLUMN_GAP = 2;

/** A column's width in digits: with nothing wrapped, and wrapped as far as is readable. */
function widthsOf({ heading, cells }: ShownColumn): { most: number; least: number } {
  const all = [{ text: markupToText(heading), numeric: false, bold: 0 }, ...cells];
  let [most, word] = [0, 0];
  for (const { text, numeric, bold } of all) {
    // Bold digits are wider, and so is an exponent once it is typeset.
    const extra = bold / 6 + (numeric && text.includes("e") ? 2 : 0);
    most = Math.max(most, text.length + extra);
    word = Math.max(word, ...text.split(/\s/).map((part) => part.length + extra));
  }
  return { most, least: Math.min(most, Math.max(word + 1, NARROWEST_PROSE)) };
}

/** The largest type at which the table fits. Columns of prose wrap, and share the room left. */
function fitToPage(columns: readonly ShownColumn[]): { size: string; specifiers: string[] } {
  const widths = columns.map(widthsOf);
  const needed = total(widths.map(({ least }) => least)) + COLUMN_GAP * (columns.length - 1);
  const { command, fits } = TYPE_SIZES.find((size) => size.fits >= needed) ?? TYPE_SIZES[2];
  const stretch = Math.max(0, fits - needed) / total(widths.map(({ most, least }) => most - least));
  const specifiers = widths.map(({ most, least }, i) => {
    if (most === least || stretch >= 1) return columns[i].align[0];
    return `p{${((least + (most - least) * stretch) / fits).toFixed(3)}\\linewidth}`;
  });
  return { size: command, specifiers };
}

/** A floating table to \input, in ASCII, for a document that loads booktabs. */
export function tableToLatex(table: Table): string {
  const columns = showTable(table);
  if (columns.length === 0) throw new InputError("The table is empty, so LaTeX cannot set it.");
  const { size, specifiers } = fitToPage(columns);
  const ragged = (text: string, i: number): string =>
    specifiers[i].startsWith("p") ? `\\raggedright ${text}` : text;
  const end = specifiers.at(-1)?.startsWith("p") ? "\\tabularnewline" : "\\\\";
  const line = (cells: string[]): string => `    ${cells.map(ragged).join(" & ")} ${end}`;
  const rows = shownRows(columns, (cell) =>
    writeCell(cell, markupToLatex, (text) => `\\textbf{${text}}`),
  );
  // LaTeX numbers its tables itself.
  const caption = table.caption?.replace(/^Table \d+[:.] /, "");
  return [
    "% Needs \\usepackage{booktabs}.",
    "\\begin{table}[htbp]",
    `  \\centering\\${size}\\setlength{\\tabcolsep}{4pt}`,
    ...(caption ? [`  \\caption{${markupToLatex(caption)}}\\smallskip`] : []),
    `  \\begin{tabular}{@{}${specifiers.join("")}@{}}`,
    "    \\toprule",
    line(columns.map((column) => markupToLatex(column.heading))),
    "    \\midrule",
    ...rows.map(line),
    "    \\bottomrule",
    "  \\end{tabular}",
    "\\end{table}",
    "",
  ].join("\n");
}
