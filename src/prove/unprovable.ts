/** Thrown when the method does not reach a question. Its message says why. */
export class Unprovable extends Error {}
