// The sentences with which a table's caption explains its comparison with the paper.

/** A Monte Carlo row agrees within this many combined standard errors. */
export const SIGMAS_ALLOWED = 4;

/** An export finds these in a stored caption by their exact words, so old ones must stay. */
export const LEGEND = {
  digitRule: "A row agrees if every digit that the paper prints does.",
  randomRule: `A row agrees within ${SIGMAS_ALLOWED} combined standard errors σ of the two runs.`,
  sigma: "σ is the combined standard error of our run and the paper's.",
  bold: "Any bold digits are those that the two values share.",
} as const;
