// A sequence of searches, each planned from the outcomes of those some way before it.

/** Files the outcome of a search that has ended. */
export type Filing = () => void;

export interface Sequence {
  /** How many have been filed. */
  searches: number;
  /** Plans the next search, and returns what makes it. Nothing if all that is left is under way. */
  next(): (() => Promise<Filing>) | undefined;
}
