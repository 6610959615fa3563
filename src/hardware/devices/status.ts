// How a device says that an order went. The memo gives no bits, so these are assumed.

/** UFT word 1. */
export const STATUS = {
  error: 0x8000,
  tooLong: 0x4000,
  badRecord: 0x2000,
  inoperable: 0x1000,
  endOfMedium: 0x0040,
  endOfFile: 0x0020,
  beginningOfMedium: 0x0010,
  busy: 0x0001,
} as const;

const STATUS_WORDS: Record<keyof typeof STATUS, string> = {
  error: 'error',
  tooLong: 'record longer than the count',
  badRecord: 'bad record',
  inoperable: 'inoperable or write-locked',
  endOfMedium: 'end of medium',
  endOfFile: 'end of file',
  beginningOfMedium: 'beginning of medium',
  busy: 'busy',
};

export function describeStatus(status: number): string {
  const set = (Object.keys(STATUS) as (keyof typeof STATUS)[]).filter((bit) => status & STATUS[bit]);
  return set.map((bit) => STATUS_WORDS[bit]).join(', ') || (status ? 'unknown bits' : 'ok');
}
