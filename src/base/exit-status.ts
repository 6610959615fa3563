/** The statuses that modlink ends with. `interrupted` is the one that a shell gives for Ctrl-C. */
export const EXIT = { success: 0, failed: 1, badInput: 2, interrupted: 130 } as const;
