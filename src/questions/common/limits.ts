// Constants that the command line needs before it knows which solver to load.

export const DEFAULT_TOLERANCE = 1e-10;

/** Squares of the data must not overflow. */
export const LARGEST_DATA = 1e100;
