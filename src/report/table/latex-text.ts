// Text in ASCII LaTeX, with its formulas found and set in maths mode.

import { writeMarkup } from "../markup";

/** "α alpha β beta" becomes entries for α and β. */
function spell(pairs: string, write: (name: string) => string): [string, string][] {
  return [...pairs.matchAll(/(\S+)\s+(\S+)/g)].map(([, symbol, name]) => [symbol, write(name)]);
}

// Only what LaTeX itself defines, so that the table needs no package but booktabs.
const SYMBOLS = new Map([
  ...spell(
    `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota
     κ kappa λ lambda μ mu µ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi
     ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi
     Ψ Psi Ω Omega × times · cdot ⋅ cdot ± pm ∓ mp ÷ div ≤ leq ≥ geq ≠ neq ≈ approx ∼ sim ≃ simeq
     ≡ equiv ∝ propto ≪ ll ≫ gg ∞ infty → rightarrow ← leftarrow ↔ leftrightarrow ⇒ Rightarrow
     ↦ mapsto ∂ partial ∇ nabla ∑ sum ∏ prod ∫ int √ surd ∈ in ⊂ subset ∪ cup ∩ cap ∘ circ ℓ ell
     ‖ | ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ∠ angle ⊥ perp ✓ surd`,
    (name) => `\\${name}`,
  ),
  ...spell(`− - < < > > | | ′ {}' ″ {}'' ° {}^\\circ`, (maths) => maths),
]);

const SPELLINGS = new Map([
  ...[...SYMBOLS].map(([symbol, maths]): [string, string] => [symbol, `$${maths}$`]),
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
  if (plainer !== character) return asText(plainer);
  // pdflatex would stop at this character, so its number stands in for it.
  return `{[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]}`;
}

const asText = (text: string): string => [...text].map(spellCharacter).join("");

const FUNCTION = /^(?:log|ln|exp|sin|cos|tan|sinh|cosh|tanh|arcsin|arccos|arctan|arg|min|max)$/;

/** A word, a number or a sign, as it is written in each mode. */
interface Token {
  readonly source: string;
  readonly text: string;
  /** Absent if it cannot be part of a formula. */
  readonly maths?: string;
  /** What makes a formula of its neighbours: a symbol always does, and a letter or a 1e-7 may. */
  readonly kind?: "symbol" | "letter";
}

// A word takes in "Symm's", "e.g.", "standard_error" and the "2A" of a figure's name.
const TOKEN =
  /(?:\p{sc=Latin}\.){2,}|\d+[AB](?!\p{L})|[\p{sc=Latin}\p{M}]+(?:['’_]\p{sc=Latin}+)*|\d+(?:\.\d+)?(?:e[+-]?\d+)?|[^]/gu;

function tokenOf(source: string): Token {
  const token = { source, text: asText(source) };
  const symbol = SYMBOLS.get(source);
  if (symbol) return { ...token, maths: symbol, kind: "symbol" };
  if (/^[A-Za-z]$/.test(source)) return { ...token, maths: source, kind: "letter" };
  if (FUNCTION.test(source)) return { ...token, maths: `\\${source}` };
  const [, mantissa, exponent] = /^([\d.]+)e\+?(-?\d+)$/.exec(source) ?? [];
  if (exponent) {
    const maths = `${mantissa === "1" ? "" : `${mantissa}\\times`}10^{${exponent}}`;
    return { ...token, maths, kind: "letter" };
  }
  return /^(\d[\d.]*|[ =+/()])$/.test(source) ? { ...token, maths: source } : token;
}

/** A space ends a command's name, where a letter follows. */
const joinMaths = (parts: readonly string[]): string =>
  parts.reduce(
    (all, part) => all + (/\\[a-z]+$/i.test(all) && /^[a-z]/i.test(part) ? " " : "") + part,
    "",
  );

/** Words in a script are upright, as in p_{exact}. */
const inScript = ({ source, text, maths }: Token): string => {
  if (source === " ") return "\\,";
  if (/^[-,.]$/.test(source)) return source;
  return (
    maths ?? (/^[a-z]+$/i.test(source) ? `\\mathrm{${source}}` : `\\mbox{\\scriptsize ${text}}`)
  );
};

/** Private characters stand for the scripts, which are written first. */
const SCRIPT = 0xf0000;

function tokensOf(markup: string): Token[] {
  const scripts: Token[] = [];
  const split = (text: string): Token[] =>
    (text.match(TOKEN) ?? []).map(
      (part) => scripts[part.codePointAt(0)! - SCRIPT] ?? tokenOf(part),
    );
  const scripted = markup
    .normalize("NFC")
    // A hyphen that opens a number is its sign.
    .replace(/(?<=^|[\s(=])-(?=\d)/g, "−")
    .replace(/[⁰¹²³⁴-⁻ⁿ]+/g, (run) => `^{${run.normalize("NFKC")}}`)
    .replace(/[₀-₋]+/g, (run) => `_{${run.normalize("NFKC")}}`);
  return split(
    writeMarkup(scripted, {
      plain: (text) => text.replace(/[\u{f0000}-\u{10ffff}]/gu, "\ufffd"),
      script(kind, inner) {
        const source = kind === "sub" ? "_" : "^";
        const maths = `${source}{${joinScripts(split(inner), inScript)}}`;
        scripts.push({ source, text: `$${maths}$`, maths, kind: "symbol" });
        return String.fromCodePoint(SCRIPT + scripts.length - 1);
      },
    }),
  );
}

/** TeX refuses two scripts of one kind on one letter, so the second gets an empty one to sit on. */
function joinScripts(tokens: readonly Token[], write: (token: Token) => string): string {
  let used = "";
  return joinMaths(
    tokens.map((token) => {
      const written = write(token);
      const mark = /^[_^]/.exec(written)?.[0] ?? "";
      const repeated = mark !== "" && used.includes(mark);
      if (mark) used = repeated ? mark : used + mark;
      else if (written !== " ") used = /^\{\}['^]/.test(written) ? "^" : "";
      return repeated ? `{}${written}` : written;
    }),
  );
}

const count = (run: readonly Token[], source: string): number =>
  run.filter((token) => token.source === source).length;

/** Sets a stretch of tokens that could all be maths, leaving its loose ends to the prose. */
function writeRun(run: readonly Token[], letters: boolean, whole: boolean): string {
  if (run.length === 0) return "";
  const [first, last] = [run[0], run[run.length - 1]];
  const open = count(run, "(") - count(run, ")");
  if (/^[ /)]$/.test(first.source) || (first.source === "(" && open > 0)) {
    return first.text + writeRun(run.slice(1), letters, false);
  }
  if (/^[ /(]$/.test(last.source) || (last.source === ")" && open < 0)) {
    return writeRun(run.slice(0, -1), letters, false) + last.text;
  }
  // Maths mode drops spaces, so two operands side by side, as in "a 2L", are set apart.
  const isOperand = ({ source }: Token): boolean =>
    /^[\p{L}\d]/u.test(source) && !FUNCTION.test(source);
  const gap = run.findIndex(
    (token, i) =>
      token.source === " " &&
      (isOperand(run[i - 1]) || /^[_^)]$/.test(run[i - 1].source)) &&
      (isOperand(run[i + 1]) || run[i + 1].source === "("),
  );
  if (gap > 0) {
    return [run.slice(0, gap), run.slice(gap + 1)]
      .map((part) => writeRun(part, letters, false))
      .join(" ");
  }
  const isWord = !whole && /^\(?[aAI]\)?$/.test(run.map(({ source }) => source).join(""));
  const isFormula = run.some(({ kind }) => kind === "symbol" || (kind && letters && !isWord));
  if (!isFormula) return run.map(({ text }) => text).join("");
  return `$${joinScripts(run, ({ maths }) => maths!)}$`;
}

/** With `letters`, one that stands alone is a variable, as in a heading or a caption. */
export function markupToLatex(markup: string, letters: boolean): string {
  const tokens = tokensOf(markup);
  let [written, start] = ["", 0];
  for (let i = 0; i <= tokens.length; i++) {
    if (tokens[i]?.maths !== undefined) continue;
    written += writeRun(tokens.slice(start, i), letters, i - start === tokens.length);
    written += tokens[i]?.text ?? "";
    start = i + 1;
  }
  return written;
}
