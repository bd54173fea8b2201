/**
 * The one empirical factor: residuals are only sampled, and so are the widths of channels. A
 * polynomial residual is largest at a panel's ends, which are among the samples.
 */
export const SAMPLING_FACTOR = 1.5;
