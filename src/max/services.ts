// REX numbers. The memo fixes only the range 0-8 and #44; the rest are assumed.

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
