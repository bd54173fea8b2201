/** "adaptive" stands for the questions themselves, which choose among the general solvers. */
export type MethodName = "exact" | "adaptive" | "symm" | "schwarz-christoffel" | "monte-carlo";

export interface Situation {
  /** Whether the user named the stadium or the rectangle, with L as an exact decimal. */
  readonly isBuiltIn: boolean;
  readonly outside: boolean;
  readonly reflects: boolean;
}

/** The method for a user who names none. The exact one knows only the inside of the paper's shapes. */
export const usualMethod = ({ isBuiltIn, outside, reflects }: Situation): MethodName =>
  isBuiltIn && !outside && !reflects ? "exact" : "adaptive";
