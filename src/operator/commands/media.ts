import { basename } from 'node:path';
import { itemsFrom } from '../../base/roll.js';
import { loadMedium, mayWrite } from '../../files/load-medium.js';
import type { Access } from '../../files/load-tape.js';
import { lock } from '../../files/lock.js';
import { onUse } from '../../files/read.js';
import { replaceFile } from '../../files/write.js';
import { choice } from '../../formats/fields.js';
import { encodeMedium } from '../../formats/media/encode.js';
import { kindOf, newMedium } from '../../hardware/devices/kinds.js';
import type { Command } from '../language/command.js';
import { erasureWarning } from '../views/erasure.js';

const ACCESS = ['readonly', 'salvage', 'memory'] as const;

export const attach: Command = {
  names: ['attach', 'att'],
  namesFiles: true,
  group: 'Media',
  isAction: true,
  usage: ['attach DEVICE FILE [readonly|salvage|memory]'],
  summary: 'Put a file in a device',
  details:
    'A missing file is created, unless it is only to be read. "readonly" write-locks the medium. "salvage" takes the good part of a damaged tape, write-locked. ' +
    '"memory" gives the device a copy that it may write, and leaves the file alone.',
  examples: ['attach MT1 "run 1.tap"', 'attach LP printed.txt'],
  parse(args) {
    const { seat, session } = args;
    const at = args.device();
    const device = args.state.cpus[at.cpu].devices[at.unit];
    const { format } = kindOf(device);
    const path = args.path('a file');
    const named = args.last;
    const expected = choice('readonly, salvage or memory', ACCESS);
    let access: Access = args.has(expected) ? args.oneOf(expected.what, ACCESS) : 'write';
    if (format === 'paper' && access === 'readonly') args.fail(`${device.name} only writes its file`);
    if (format !== 'tape' && access === 'salvage') args.fail('only a tape can be salvaged');
    if (access === 'write' && format !== 'cards') {
      args.checkMayWrite(named);
      args.replayWith = 'memory';
      if (session.media.inMemory) access = 'memory';
    }
    const writes = access === 'write' && format !== 'cards';
    const mount = (): void => {
      // This comes first, since it makes a deleted file again.
      session.media.sync();
      if (writes) session.media.checkFree(path, device.medium);
      const { items, writable, note, created } = loadMedium(path, format, access);
      const locked = !writable && access !== 'memory' && format !== 'cards';
      const medium = newMedium(items, basename(path), locked, args.state.attachments + 1);
      session.media.release(device.medium);
      session.media.add(path, format, medium, access === 'memory' ? 'copy' : writable ? 'write' : 'read');
      if (access === 'memory') session.kept?.note(path, [medium]);
      if (created) seat.say(`Made a new file, ${path}.`);
      if (note) seat.say(`Warning: ${note}`, 'warn');
      args.apply({ do: 'mount', ...at, medium });
      const isAtRisk = format === 'tape' && writes && writable && !args.origin.scripted;
      const warning = isAtRisk && erasureWarning(args.state, at);
      if (warning) seat.say(warning, 'warn');
    };
    return () => {
      onUse.call(path);
      // Locked before it is read, so that another modlink cannot add to it in between.
      const unlock = writes && mayWrite(path) ? lock(path) : undefined;
      try {
        mount();
      } finally {
        unlock?.();
      }
    };
  },
};

export const detach: Command = {
  names: ['detach', 'det'],
  group: 'Media',
  isAction: true,
  usage: ['detach DEVICE [force]'],
  summary: 'Take the file out of a device',
  details:
    'The file is brought up to date, and the device gets a scratch medium in memory. If the file cannot be written, the medium stays in the device unless you say "force". ' +
    'Any data that the file does not hold is then saved in the state folder.',
  examples: ['detach MT1'],
  parse(args) {
    const { seat, session } = args;
    const at = args.device();
    const forced = args.keyword('force');
    const { name, medium } = args.state.cpus[at.cpu].devices[at.unit];
    if (medium.attachment === 0) return () => seat.say(`${name} has no file attached`);
    return () => {
      session.media.release(medium, forced);
      args.apply({ do: 'mount', ...at, medium: null });
    };
  },
};

export const dump: Command = {
  names: ['dump'],
  namesFiles: true,
  group: 'Media',
  usage: ['dump DEVICE FILE [force]'],
  summary: 'Write a copy of a tape, or of any other medium, to a new file',
  details:
    'Use it to keep a medium that is only in memory: a scratch one, or one from a snapshot. It replaces an existing file only if you say "force".',
  examples: ['dump MT1 kept.tap'],
  parse(args) {
    const { cpu, unit } = args.device();
    const device = args.state.cpus[cpu].devices[unit];
    const path = args.newFile('a new file');
    return () => {
      replaceFile(path, encodeMedium(kindOf(device).format, itemsFrom(device.medium.items)));
      args.session.kept?.note(path, [device.medium]);
      args.seat.say(`The medium in ${device.name} is written to ${path}.`, 'good');
    };
  },
};
