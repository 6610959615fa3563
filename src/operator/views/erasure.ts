// The warning for a tape that a running program is about to write over.
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { itemsFrom } from '../../base/roll.js';
import { isRecordItem } from '../../hardware/devices/tape.js';
import { fromCan } from '../../hardware/words.js';
import { findTask } from '../../max/cpu.js';
import { type DeviceAt, deviceAtEnd, fileNames, routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import type { KnownProgram } from '../../site/work.js';

/** The file names that are among a program's words and not yet used. Only a request can show whether it writes them. */
function filesNotYetUsed(state: SiteState, cpu: SiteCpu, known: KnownProgram): string[] {
  const task = findTask(cpu, known.task);
  const mentioned = new Set(Array.from(known.program.words, (word) => fromCan(word)));
  const names = task ? fileNames(state, cpu, task) : [];
  return names.filter((file) => mentioned.has(file) && !known.files.includes(file));
}

/** The running programs for which one of these files leads to the drive. */
function programsAt(
  state: SiteState,
  drive: DeviceAt,
  filesOf: (cpu: SiteCpu, known: KnownProgram) => string[],
): string[] {
  return state.cpus.flatMap((cpu) =>
    cpu.work.programs
      .filter(({ status }) => status === 'running')
      .filter((known) =>
        routesOfProgram(state, cpu, known, filesOf(cpu, known))
          .map((route) => deviceAtEnd(state, route))
          .some((at) => at?.cpu === drive.cpu && at.unit === drive.unit),
      )
      .map(({ task }) => taskInWords(cpu.name, task)),
  );
}

/** For a drive in which a tape has just been mounted, writable and at its start. */
export function erasureWarning(state: SiteState, drive: DeviceAt): string | undefined {
  const cpu = state.cpus[drive.cpu];
  const { name, medium } = cpu.devices[drive.unit];
  const records = [...itemsFrom(medium.items)].filter(isRecordItem).length;
  if (records === 0) return undefined;
  const writers = programsAt(state, drive, (_, known) => known.written);
  const possible = programsAt(state, drive, (each, known) => filesNotYetUsed(state, each, known));
  if (writers.length + possible.length === 0) return undefined;
  const who =
    writers.length > 0
      ? `${name} is being written by ${listOf(writers, 'and')}`
      : `${name} may be written by ${listOf(possible, 'and')}`;
  return `Warning: ${who}, and the next write erases the ${plural(records, 'record')} on ${medium.label}. To keep what is there, give "${cpu.name}: detach ${name}" at once, and attach a new file.`;
}
