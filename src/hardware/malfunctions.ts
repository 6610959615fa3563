// Parts that fail without stopping: a stuck select line, a garbled word, a failing device. The link has no checksum
// and no time-out, so its handlers are never told. A master clear mends none of them.
import type { Device, Order } from './devices/device.js';
import type { Garble, Port } from './port.js';

export const FIRST_LINE = 12;
export const LAST_LINE = 15;

export interface StuckLine {
  line: number;
  on: boolean;
}

/** What a select line is worth when lines 12-15 are read as one number. */
export function bitOfLine(line: number): number {
  return 1 << (LAST_LINE - line);
}

/** The select lines that the cable carries from this end, when it drives these. */
export function carriedLines(port: Port, lines = port.lines): number {
  return (lines | port.stuckOn) & ~port.stuckOff;
}

export function hasStuckLine(port: Port): boolean {
  return (port.stuckOn | port.stuckOff) !== 0;
}

export function stuckLines({ stuckOn, stuckOff }: Port): StuckLine[] {
  const stuck: StuckLine[] = [];
  for (let line = FIRST_LINE; line <= LAST_LINE; line++)
    if ((stuckOn | stuckOff) & bitOfLine(line)) stuck.push({ line, on: (stuckOn & bitOfLine(line)) !== 0 });
  return stuck;
}

export function isSoundPort(port: Port): boolean {
  return !hasStuckLine(port) && port.garbles.length === 0;
}

export function stickLine(port: Port, { line, on }: StuckLine): void {
  const bit = bitOfLine(line);
  port.stuckOn = on ? port.stuckOn | bit : port.stuckOn & ~bit;
  port.stuckOff = on ? port.stuckOff & ~bit : port.stuckOff | bit;
}

/** A second garble of the same word takes the place of the first. */
export function addGarble(port: Port, { word, mask }: Garble): void {
  port.garbles = [...port.garbles.filter((each) => each.word !== word), { word, mask }];
}

/** Uses up the garbles of the `count` words that are crossing, the first of which is word `first`. */
export function takeGarbles(port: Port, first: number, count: number): Garble[] {
  const taken = port.garbles.filter(({ word }) => word >= first && word < first + count);
  port.garbles = port.garbles.filter((each) => !taken.includes(each));
  return taken;
}

export function mendPort(port: Port): void {
  port.stuckOn = port.stuckOff = 0;
  port.garbles = [];
}

/** Makes every Nth read or write from now on fail. With 0, the device is sound. */
export function setFailing(device: Device, every: number): void {
  device.failsEvery = every;
  device.sinceFailure = 0;
}

/** Counts an order that the device is about to perform, and returns whether it is one of those that fail. */
export function failsNow(device: Device, { verb }: Order): boolean {
  if (device.failsEvery === 0 || (verb !== 'read' && verb !== 'write')) return false;
  device.sinceFailure = (device.sinceFailure + 1) % device.failsEvery;
  return device.sinceFailure === 0;
}
