// Where each word sits in the executive's tables. These are offsets: the memo's word 1 is offset 0.

/** User File Table. For core-to-core, `options` is the array's name and `position` the offset into it. */
export const UFT = { status: 0, file: 1, options: 2, position: 3, length: 4, assignList: 5 } as const;
export const UFT_WORDS = 6;

/** One I/O request. Without MAX a node stops after `owner`, and its UFT is the six words before it. */
export const NODE = { next: 0, rex: 1, buffer: 2, count: 3, owner: 4, uft: 5, device: 6 } as const;
export const NODE_WORDS = 7;
export const NON_MAX_NODE_WORDS = 5;

/** Task control block. */
export const TCB = { priority: 0, unusedNodes: 1, assignList: 2 } as const;
export const TCB_WORDS = 3;

/** What the executive knows of a Physical Device Table. Only a link's has `away`: nodes sent and not back. */
export const PDT = { name: 0, address: 1, queue: 3, current: 4, away: 5 } as const;
export const DEVICE_PDT_WORDS = 5;

export const LKT_PRIORITY = 0;
export const OP_PRIORITY = 1;
export const OP_NODES = 8;
/** Room in an assign list beyond its ASSIGN cards. */
export const SPARE_ASSIGNMENTS = 16;
