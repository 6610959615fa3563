// The malfunctions of a soak, which are laid among the lines of a soak of recovery. soak.ts gives such a run random
// choices of its own. Every chance and range here is fixed, because a seed must write the same script in every release.
import { FIRST_LINE, LAST_LINE } from '../../hardware/malfunctions.js';
import { HEADER_WORDS } from '../../link/tables.js';
import { failingDevice, garbledWord, stuckLine } from '../../operator/faults/catalogue.js';
import type { Random } from '../random.js';
import { controllerName, type Layout } from './layout.js';

/** The word of a header that holds an array's offset. */
const OFFSET_WORD = 7;

/**
 * The bits to flip in a word. An offset is changed only a little, because a large change could send a block into a
 * program, and nothing outside a program can tell that it is wrong.
 */
function maskFor(random: Random, word: number): number {
  if (word === OFFSET_WORD) return random.between(1, 3);
  return random.percent(70) ? 1 << random.between(0, 15) : random.between(1, 0xffff);
}

function malfunction(random: Random, { computers }: Layout): string[] {
  const { name: cpu, devices, neighbours } = random.pick(computers);
  if (devices.length > 0 && random.percent(20))
    return failingDevice.commands({ cpu, device: random.pick(devices), every: random.between(1, 3) });
  if (neighbours.length === 0) return [];
  const controller = controllerName(random.between(0, neighbours.length - 1));
  if (random.percent(60)) {
    const word = random.between(1, HEADER_WORDS + 1);
    return garbledWord.commands({ cpu, controller, word, mask: maskFor(random, word) });
  }
  const place = { cpu, controller, line: random.between(FIRST_LINE, LAST_LINE), on: random.percent(50) };
  const repair = random.percent(30) ? [`wait ${random.between(1, 500)}us`, stuckLine.reverse(place)] : [];
  return [...stuckLine.commands(place), ...repair];
}

/** Puts a few malfunctions among the lines, none of them before line `from`. */
export function addMalfunctions(random: Random, layout: Layout, lines: string[], from: number): void {
  for (let left = random.between(1, 4); left > 0; left--)
    lines.splice(random.between(from, lines.length), 0, ...malfunction(random, layout));
}
