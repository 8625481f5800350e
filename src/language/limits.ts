/** Past any of these a text is refused at once. */
export const LIMITS = {
  textBytes: 256 * 1024,
  bracketDepth: 200,
  sumTerms: 100_000,
  unknowns: 64,
  meshUnknowns: 5_000_000,
  leastTolerance: 1e-13,
  meshFileBytes: 50 * 1024 * 1024,
  tableBytes: 10 * 1024 * 1024,
  tableRows: 100_000,
  plots: 16,
  studies: 12,
  studyRuns: 200,
  spaceVariables: 3,
  derivativeOrder: 12,
  /** Operations in all the formulas of a problem, once definitions and derivatives are written out. */
  operations: 150_000,
  /** Entries of a vector, and rows of a matrix. */
  vectorLength: 64,
  /** Errors and warnings listed for one text. */
  diagnostics: 100,
} as const;
