// Every duration in the emulation. Only the core cycle is a fact about the machine; the rest are assumed.
import { MS, SECOND, US } from '../base/time.js';

export const TIMING = {
  cycleNs: 800,
  passNs: 50 * US,
  registerWordNs: 20 * US,
  dmpWordNs: 4 * US,
  lktWakeNs: 20 * US,
  timeSliceNs: 10 * MS,
  printedLineNs: 100 * MS,
  cardNs: 200 * MS,
  teletypeCharactersPerSecond: 30,
  tapeRecordNs: 15 * MS,
  tapeBytesPerSecond: 36_000,
  diskNs: 20 * MS,
} as const;

/** Nanoseconds are exact in a double for a little longer than this. */
export const CLOCK_LIMIT_DAYS = 100;
export const CLOCK_LIMIT_NS = CLOCK_LIMIT_DAYS * 86_400 * SECOND;
