/**
 * Residuals are only sampled, and so are the widths of channels, so a bound made from the samples is
 * multiplied by this factor. It is empirical: in the audit, no true error has been above 1.95 times
 * what the samples gave.
 */
export const SAMPLING_FACTOR = 2;
