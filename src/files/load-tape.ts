// Reading a file as a tape: what of it is attached, and what the operator is told.
import { LIMITS } from '../base/limits.js';
import { InputError } from '../base/problem.js';
import { recogniseTape } from '../formats/media/recognise-tape.js';
import type { Item } from '../hardware/devices/device.js';
import { isRecordItem } from '../hardware/devices/tape.js';
import { readBytes } from './read.js';

/** How a file is attached. `memory` takes a copy that may be written, and `salvage` the good part of a damaged tape. */
export type Access = 'write' | 'readonly' | 'salvage' | 'memory';

/** `locked` if the file must not be written, whatever was asked. */
export function loadTape(path: string, access: Access): { items: Item[]; note?: string; locked: boolean } {
  const { items, damage, form } = recogniseTape(readBytes(path, LIMITS.mediumFileBytes), path);
  const hasRecords = items.some(isRecordItem);
  const notes: string[] = [];
  let locked = form !== undefined;
  if (form && access === 'write')
    notes.push(
      `${path} is ${form}, so it is write-locked. "memory" takes a copy that may be written, and "dump" converts it to .tap.`,
    );
  if (damage?.reused) {
    notes.push(
      `${path} looks like a reused tape: what follows the mark before byte offset ${damage.offset} cannot be read (${damage.cause}). What comes before that is attached.`,
    );
    // Any file that begins with zeros reads as marks and then damage.
    locked ||= !hasRecords;
    if (access === 'write' && !form)
      notes.push(
        locked ? 'It has no record and may be no tape, so it is write-locked.' : 'A write discards the rest.',
      );
  } else if (damage) {
    const flaw = `${path}${form ? `, ${form},` : ''} is damaged at byte offset ${damage.offset}: ${damage.cause}`;
    if (access !== 'salvage') {
      const advice = hasRecords
        ? 'Add "salvage" to attach what comes before that, read-only'
        : 'No record comes before that, so it may not be a tape image';
      throw new InputError(`${flaw}. ${advice}`);
    }
    notes.push(
      `${flaw}. ${hasRecords ? 'What comes before that is attached.' : 'No record comes before that.'}`,
    );
  }
  return { items, locked, note: notes.join(' ') || undefined };
}
