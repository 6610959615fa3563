// Bounds on what is read from outside. Each is far above real use, and is named in the error for passing it.

const MB = 1024 * 1024;

export const LIMITS = {
  textFileBytes: 64 * MB,
  /** A reel ends here, so that whatever is written can be attached again. */
  mediumFileBytes: 256 * MB,
  snapshotBytes: 1024 * MB,
  lineCharacters: 65_536,
  doNesting: 16,
  blockNesting: 32,
  /** A clock action has four bits for its CPU. */
  cpus: 16,
  tasksPerCpu: 64,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MB)} MB`;
}
