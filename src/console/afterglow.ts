// A handshake is over in half a millisecond, so a lamp that has been lit keeps a glow, with a glyph of its own.
import type { SiteEvent } from '../site/events.js';

/** Just longer than the time between two frames when nobody is typing, so that every flash is seen. */
const GLOW_MS = 400;
/** In place of a link's name: the CPU's I/O lamp, which is bit 0 of its mask. */
export const IO_LAMP = '';

/** Bits 0 to 3 of a link's mask are its select lines. This next bit says that this end has sent the eight words. */
export const SENT = 1 << 4;

interface Lamps {
  /** Lit at some time since the last frame. */
  flashed: number;
  litAtMs: number[];
}

export class Afterglow {
  private readonly cpus = new Map<string, Map<string, Lamps>>();
  private lastFlashMs = -Infinity;
  private nowMs = 0;

  notice(event: SiteEvent): void {
    if (event.type === 'select') this.lamps(event.cpu, event.link).flashed |= event.lines;
    else if (event.type === 'header') this.lamps(event.cpu, event.link).flashed |= SENT;
    else if (event.type === 'complete') this.lamps(event.cpu, IO_LAMP).flashed = 1;
    else if (event.type === 'jump') this.cpus.clear();
  }

  /** Starts a frame. Returns whether something will still be fading after it. */
  beginFrame(nowMs: number): boolean {
    this.nowMs = nowMs;
    for (const group of this.cpus.values()) {
      for (const lamps of group.values()) {
        if (lamps.flashed) this.lastFlashMs = nowMs;
        for (let bit = 0; bit <= 4; bit++) if (lamps.flashed & (1 << bit)) lamps.litAtMs[bit] = nowMs;
        lamps.flashed = 0;
      }
    }
    return nowMs - this.lastFlashMs < GLOW_MS;
  }

  /** A mask of the lamps that were lit a moment ago. */
  glowing(cpu: string, link: string): number {
    return this.lamps(cpu, link).litAtMs.reduce(
      (mask, at, bit) => (this.nowMs - at < GLOW_MS ? mask | (1 << bit) : mask),
      0,
    );
  }

  private lamps(cpu: string, link: string): Lamps {
    let group = this.cpus.get(cpu);
    if (!group) this.cpus.set(cpu, (group = new Map()));
    let lamps = group.get(link);
    if (!lamps) group.set(link, (lamps = { flashed: 0, litAtMs: [] }));
    return lamps;
  }
}
