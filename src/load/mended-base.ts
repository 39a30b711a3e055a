/** The parameters under which the base does not lose the reply for a second source. */
export const MENDED_BASE = { forwardReplies: 'always' } as const;
