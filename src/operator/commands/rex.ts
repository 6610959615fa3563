import { hex } from '../../base/hex.js';
import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { parseNumber } from '../../formats/tokens.js';
import { fromCan, toCan } from '../../hardware/words.js';
import { arraysToRemove, namedArrays, namingObstacle } from '../../link/arrays.js';
import { ACK_LIMIT, CORE_DEVICES } from '../../link/tables.js';
import { OP } from '../../max/cpu.js';
import { OPTION_BIT, SERVICE, SERVICE_NAMES, serviceOf } from '../../max/services.js';
import { awaitRequest } from '../../recovery/awaiting.js';
import { logicalDevices, routeOf } from '../../site/routing.js';
import type { Request } from '../../site/state.js';
import type { Args } from '../language/args.js';
import { type Command, type Effect, Failure } from '../language/command.js';
import { parseRequest } from '../language/request.js';
import { serviceName } from '../narration/events.js';

const UNNAME = SERVICE.nameArray | OPTION_BIT;
const BY_NAME: Record<string, number> = {
  ...Object.fromEntries(SERVICE_NAMES.map((name, service) => [name, service])),
  name: SERVICE.nameArray,
  unname: UNNAME,
};

function* waitFor(args: Args, { task, rex, file }: Request): Job {
  const obstacle = yield* awaitRequest(args.site, args.cpu.index, task, args.state.tickets);
  if (obstacle)
    throw new Failure(`${args.cpu.name}'s ${serviceName(rex)} ${fromCan(file)} is stuck: ${obstacle}`);
}

/** Without MAX every core name goes down the one link, so COT there does not mean what it means at the far end. */
function warnOfUnlistedCore({ state, cpu, seat }: Args, { task, file }: Request): void {
  if (cpu.max) return;
  const name = fromCan(file);
  if (!CORE_DEVICES.includes(name) || logicalDevices(state, cpu).includes(name)) return;
  const { hops } = routeOf(state, cpu, cpu.tasks[task], name);
  seat.say(
    `${cpu.name}: warning: ${name} has no DEVICE card here, and reaches the core of ${hops[hops.length - 1].cpu.name}, as every core name does; "show routes" lists the cores that can be reached`,
    'warn',
  );
}

function io(args: Args, rex: number): Effect {
  const { request, waits } = parseRequest(args, rex);
  if (waits) args.replayWith = 'nowait';
  const { text, buffer, count } = request;
  return () => {
    if (serviceOf(rex) === SERVICE.write && text === null && buffer === null && count > 0)
      args.seat.say(
        `${args.cpu.name}: warning: with no text or buffer, this writes ${plural(count, 'byte')} of zeros; an address is given as buffer=${count < ACK_LIMIT ? 'ADDRESS' : hex(count)}`,
        'warn',
      );
    warnOfUnlistedCore(args, request);
    args.apply({ do: 'request', cpu: args.cpu.index, request });
    return args.origin.scripted && waits ? waitFor(args, request) : undefined;
  };
}

function arrayService(args: Args, rex: number): Effect {
  const { cpu } = args;
  if (!cpu.max)
    args.fail(`${cpu.name} is a non-MAX CPU, with no REX #44; its arrays come from L$TAB and ARRAY cards`);
  if (!cpu.tables.adrex)
    args.fail(`REX #44 is an unimplemented service on ${cpu.name}: its sysgen has no ADREX #44,CCT card`);
  const names = (): string[] => [...namedArrays(cpu).keys()];
  const blank = rex === UNNAME && (!args.has({ what: 'an array name', choices: names }) || args.isOptionNext);
  const name = blank ? 0 : toCan(args.canName('an array name', names));
  const obstacle = rex === UNNAME ? undefined : namingObstacle(cpu, name);
  if (obstacle) args.fail(obstacle);
  const address = rex === UNNAME ? 0 : args.address();
  let task = cpu.tasks[OP];
  args.options({ 'task=': () => (task = args.task()) });
  if (rex !== UNNAME) return () => args.apply({ do: 'name', cpu: cpu.index, name, address });
  return () => {
    if (arraysToRemove(cpu, task, name).length > 0)
      args.apply({ do: 'unname', cpu: cpu.index, task: task.index, name });
    else
      args.seat.say(
        `${cpu.name}: ${blank ? `no array lies in the body of ${task.name}` : `no array is named ${fromCan(name)}`}`,
      );
  };
}

function service(args: Args, rex: number): Effect {
  return serviceOf(rex) === SERVICE.nameArray ? arrayService(args, rex) : io(args, rex);
}

const byVerb = (args: Args): Effect => service(args, BY_NAME[args.verb]);

export const rex: Command = {
  names: ['rex'],
  guests: 'any',
  group: 'I/O',
  ordinaryIo: true,
  delayable: true,
  usage: ['rex SERVICE ...', 'rex NUMBER ...'],
  summary: 'Issue a REX by name or by number',
  details:
    'The numbers are 0 to 8, #44 and #C4. Add #80 to any of 0 to 8 for quick return. Before the name of a service, you may leave out "rex".',
  examples: ['rex write LP "HELLO"', 'rex,#81 LP "HELLO"', 'rex #44 TAB #2000'],
  parse(args) {
    const expected = {
      what: 'a service: 0-8, #80-#88, #44, #C4 or a name',
      choices: () => Object.keys(BY_NAME),
    };
    const code = args.as(expected, (word) => {
      if (Object.hasOwn(BY_NAME, word.toLowerCase())) return BY_NAME[word.toLowerCase()];
      const number = parseNumber(word) ?? -1;
      return number === (number & 0xff) && Object.values(BY_NAME).includes(serviceOf(number))
        ? number
        : undefined;
    });
    return service(args, code);
  },
};

export const read: Command = {
  names: ['read'],
  guests: 'any',
  group: 'I/O',
  ordinaryIo: true,
  delayable: true,
  usage: ['read FILE [COUNT] [OPTIONS]'],
  summary: 'Read a record, or core (REX 0)',
  details: 'The count is in bytes, and is 256 unless you give one. It takes the same options as write.',
  examples: ['read CR 80', 'read COR array=BUF offset=16 buffer=#2000 count=512'],
  parse: byVerb,
};

export const write: Command = {
  names: ['write'],
  guests: 'any',
  group: 'I/O',
  ordinaryIo: true,
  delayable: true,
  usage: ['write FILE ["TEXT"] [OPTIONS]'],
  summary: 'Write a record, or core (REX 1)',
  details:
    '"quick" asks for quick return. "nowait" issues an ordinary REX, but lets the script go on without waiting for it. buffer=ADDRESS and count=BYTES say where the data is in core, and task=TASK says whose request it is. ' +
    'options= or array= sets UFT word 3, and position= or offset= sets word 4. ' +
    'A request that names a FILE gets a fresh UFT, so on a disk it starts at sector 0 unless you give a position. Any request may say uft=ADDRESS in place of FILE, to use the UFT at that address.',
  examples: ['write LP "HELLO"', 'write MT1 buffer=#2000 count=256 quick', 'write COR "HI" array=BUF'],
  parse: byVerb,
};

export const motion: Command = {
  names: SERVICE_NAMES.slice(SERVICE.rewind),
  guests: 'any',
  group: 'I/O',
  ordinaryIo: true,
  delayable: true,
  usage: [`${SERVICE_NAMES.slice(SERVICE.rewind).join('|')} FILE [OPTIONS]`],
  summary: 'Position a medium, or write a file mark (REX 2-8)',
  examples: ['rewind MT1', 'advfile MT1 quick', 'weof MT2'],
  parse: byVerb,
};

export const name: Command = {
  names: ['name'],
  guests: 'any',
  group: 'Core',
  delayable: true,
  partInCure: 'stores',
  usage: ['name ARRAY ADDRESS'],
  summary: 'Name an array for core-to-core (REX #44)',
  examples: ['name TAB #2000'],
  parse: byVerb,
};

export const unname: Command = {
  names: ['unname'],
  guests: 'any',
  group: 'Core',
  delayable: true,
  usage: ['unname [ARRAY] [task=TASK]'],
  summary: 'Remove an array name (REX #C4)',
  details:
    "With no name, it removes every array that lies inside the task's program. OP has no program, so give task= as well.",
  examples: ['unname BUF'],
  parse: byVerb,
};
