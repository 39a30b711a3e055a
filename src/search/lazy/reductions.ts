/** What the lazy search does to visit fewer states, beyond deciding links late. Each can be switched off. */
export const REDUCTIONS = ['twins', 'symmetry', 'silent-broadcasts', 'unread-links', 'late-changes'] as const;

export type Reduction = (typeof REDUCTIONS)[number];
