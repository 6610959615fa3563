import type { Job } from '../../base/job.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import { toCan, WORD_MASK, wordsFor } from '../../hardware/words.js';
import { RECORD_LIMIT } from '../../link/tables.js';
import { OP } from '../../max/cpu.js';
import { awaitCopy } from '../../recovery/awaiting.js';
import { copyName } from '../../site/copy.js';
import type { CopyEvent } from '../../site/events.js';
import { couldFit, OWN_BUFFER_BYTES } from '../../site/requests.js';
import { deviceAtEnd, routeOf } from '../../site/routing.js';
import type { CopySpec } from '../../site/state.js';
import type { Args } from '../language/args.js';
import { type Command, Failure } from '../language/command.js';
import { checkFile, fileName } from '../language/request.js';

function readSourceOrTarget(args: Args): { file: number; device?: object; remote: boolean; disk: boolean } {
  const { state, cpu } = args;
  const name = checkFile(args, cpu.tasks[OP], fileName(args));
  const route = routeOf(state, cpu, cpu.tasks[OP], name);
  if (route.end === 'core') args.fail(`${name} is core, which has no records to copy`);
  const at = deviceAtEnd(state, route);
  const device = at && state.cpus[at.cpu].devices[at.unit];
  return {
    file: toCan(name),
    device,
    remote: route.hops.length > 1,
    disk: device !== undefined && kindOf(device).format === 'disk',
  };
}

/** The buffer stops at the end of core, since to wrap round would overwrite the tables. */
function bufferOf(args: Args, remote: boolean): Pick<CopySpec, 'buffer' | 'limit'> {
  const buffer = args.address();
  const room = 2 * (CORE_WORDS - buffer);
  if (room <= RECORD_LIMIT) args.fail('this is too near the end of core for a buffer; try buffer=#2000');
  const limit = remote ? RECORD_LIMIT : Math.min(room, WORD_MASK);
  const rival = args.cpu.copies.find(
    (other) =>
      other.buffer !== null &&
      other.buffer < buffer + wordsFor(limit) &&
      buffer < other.buffer + wordsFor(other.limit),
  );
  if (rival) args.fail(`${copyName(rival)} is still using that core as its buffer`);
  return { buffer, limit };
}

function* waitFor({ site, cpu }: Args, spec: CopySpec, id: number): Job {
  let ending: CopyEvent | undefined;
  const unwatch = site.watch((event) => event.type === 'copy' && event.copy === id && (ending = event));
  try {
    const obstacle = yield* awaitCopy(site, cpu.index, id);
    if (obstacle) throw new Failure(`${copyName(spec)} is stuck: ${obstacle}`);
    if (ending && ending.outcome !== 'done') throw new Failure(ending.message);
  } finally {
    unwatch();
  }
}

export const copy: Command = {
  names: ['copy'],
  guests: 'any',
  group: 'Media',
  isAction: true,
  usage: ['copy FROM TO [all] [buffer=ADDRESS] [nowait]'],
  summary: 'Copy records from one device to another, by REX',
  details:
    'The copy starts where each medium stands, stops at the next end of file, and writes no file mark. With "all" it copies the marks too, and goes on to the end of the medium. ' +
    'It also stops at a record that is too long: over 256 bytes through a link, or over 16 KB between local devices. buffer= names core for it to use, and raises the local limit to 65,535 bytes.',
  examples: ['copy CR LP', 'copy MT1 MT2 all', 'copy MT1 MT2 all buffer=#2000'],
  parse(args) {
    const { cpu } = args;
    const from = readSourceOrTarget(args);
    const to = readSourceOrTarget(args);
    if (from.device && from.device === to.device) args.fail('a device cannot be copied to itself');
    const remote = from.remote || to.remote;
    const spec: CopySpec = {
      from: from.file,
      to: to.file,
      all: false,
      limit: remote ? RECORD_LIMIT : OWN_BUFFER_BYTES,
      buffer: null,
      fromDisk: from.disk,
      toDisk: to.disk,
    };
    let waits = true;
    args.options({
      all: () => (spec.all = true),
      nowait: () => (waits = false),
      'buffer=': () => Object.assign(spec, bufferOf(args, remote)),
    });
    if (!couldFit(cpu, { buffer: spec.buffer, count: spec.limit }))
      args.fail(`${cpu.name} has too little free core for a copy's buffer; give it a buffer=`);
    if (waits) args.replayWith = 'nowait';
    args.meaning = () => [JSON.stringify(['copy', cpu.name, spec])];
    return () => {
      const id = args.state.tickets + 1;
      args.apply({ do: 'copy', cpu: cpu.index, spec });
      if (args.origin.scripted) return waits ? waitFor(args, spec, id) : undefined;
      return args.seat.say(
        'Copying at the speed of the devices. "speed max" hurries it, and "cancel" or Esc stops it.',
      );
    };
  },
};

export const cancel: Command = {
  names: ['cancel'],
  guests: 'any',
  group: 'Media',
  isAction: true,
  usage: ['cancel'],
  summary: 'Stop every copy that is in progress',
  examples: ['cancel'],
  parse(args) {
    const copying = args.state.cpus.filter((cpu) => cpu.copies.length > 0 && args.seat.mayActOn(cpu));
    if (copying.length === 0) return () => args.seat.say('No copy is in progress.');
    return () => copying.forEach(({ index }) => args.apply({ do: 'cancel', cpu: index }));
  },
};
