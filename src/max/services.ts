// Service numbers and status bits. The memo fixes only the range 0-8 and #44; the rest are assumed.

export const SERVICE_NAMES = [
  'read',
  'write',
  'rewind',
  'backfile',
  'backrecord',
  'advrecord',
  'advfile',
  'weof',
  'home',
] as const;

export const SERVICE = {
  read: 0,
  write: 1,
  rewind: 2,
  backfile: 3,
  backrecord: 4,
  advrecord: 5,
  advfile: 6,
  weof: 7,
  home: 8,
  exit: 0x12,
  abort: 0x13,
  sleep: 0x14,
  nameArray: 0x44,
} as const;

/** In the right byte of a REX: quick return for I/O, removal for #44. */
export const OPTION_BIT = 0x80;

export function serviceOf(rex: number): number {
  return rex & (OPTION_BIT - 1);
}

/** Whether the REX is a read or a write. */
export function movesData(rex: number): boolean {
  return serviceOf(rex) <= SERVICE.write;
}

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
