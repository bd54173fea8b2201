/**
 * The one empirical factor: residuals are only sampled, and so are the widths of channels. In the
 * audit, no true error has been above 1.8 times what the samples gave.
 */
export const SAMPLING_FACTOR = 2;
