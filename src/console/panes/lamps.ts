// Lamps. Each state has a glyph of its own, so none is told by colour alone.
import { type Line, type Span, span } from '../text.js';

export function lamp(lit: boolean, glowing = false): Span {
  return lit ? span('●', 'lamp') : glowing ? span('◐', 'glow') : span('○', 'unlit');
}

/** Most significant bit first, in groups of four. */
export function bank(bits: number, glyph: (mask: number) => Span): Line {
  const line: Line = [];
  for (let bit = bits - 1; bit >= 0; bit--) {
    line.push(glyph(1 << bit));
    if (bit % 4 === 0 && bit > 0) line.push(span(' '));
  }
  return line;
}

export function lamps(value: number, bits: number, glowing = 0): Line {
  return bank(bits, (mask) => lamp((value & mask) !== 0, (glowing & mask) !== 0));
}
