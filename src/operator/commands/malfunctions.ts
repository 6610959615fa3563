import { CORE_WORDS } from '../../hardware/core.js';
import { FIRST_LINE, isSoundPort, LAST_LINE } from '../../hardware/malfunctions.js';
import { WORD_MASK } from '../../hardware/words.js';
import { HEADER_WORDS } from '../../link/tables.js';
import type { Args } from '../language/args.js';
import type { Command, Effect } from '../language/command.js';

/** A block's length in bytes must fit in one word, so no block is longer than half of core. */
const LAST_WORD = HEADER_WORDS + CORE_WORDS / 2;

interface Part {
  is: 'controller' | 'device';
  at: { cpu: number; unit: number };
}

/** A controller, as CPU.CONTROLLER or by its name here, or else a peripheral. */
function readPart(args: Args): Part {
  const { cpus } = args.state;
  const controllers = new Map(args.cpu.ports.map(({ name, unit }) => [name, { cpu: args.cpu.index, unit }]));
  for (const cpu of cpus)
    for (const { name, unit } of cpu.ports) controllers.set(`${cpu.name}.${name}`, { cpu: cpu.index, unit });
  const choices = (): string[] => [
    ...controllers.keys(),
    ...args.cpu.devices.map(({ name }) => name),
    ...cpus.flatMap((cpu) => cpu.devices.map(({ name }) => `${cpu.name}.${name}`)),
  ];
  const found = args.as({ what: 'a controller or a device', choices }, (word): Part | undefined => {
    const controller = controllers.get(word);
    const at = controller ?? args.deviceNamed(word) ?? args.refuseIfElsewhere(word);
    return at && { is: controller ? 'controller' : 'device', at };
  });
  args.trial?.spellings.set(args.last, `${found.is} ${found.at.cpu}.${found.at.unit}`);
  args.checkMayAct([cpus[found.at.cpu]]);
  return found;
}

function failController(args: Args, at: Part['at']): Effect {
  if (args.oneOf('line or word', ['line', 'word']) === 'line') {
    const line = args.number('a select line', FIRST_LINE, LAST_LINE);
    const on = args.oneOf('on or off', ['on', 'off']) === 'on';
    return () => args.apply({ do: 'stick', ...at, line, on });
  }
  const word = args.number("a word's number", 1, LAST_WORD);
  const mask = args.word('a mask');
  if (mask === 0) args.fail('a mask of 0 flips no bit');
  return () => args.apply({ do: 'garble', ...at, word, mask });
}

export const fail: Command = {
  names: ['fail'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  partInCure: 'breaks',
  usage: ['fail CPU.CONTROLLER line N on|off', 'fail CPU.CONTROLLER word N MASK', 'fail DEVICE [every N]'],
  summary: 'Stick a select line, garble a word, or make a device fail',
  details:
    'With "line", the far end senses that line (12 to 15) as always on or always off, whatever this end drives. ' +
    'With "word", the bits of MASK are flipped once, in the next transaction from this end that has such a word. Words 1-8 are the header, and 9 is the first of the block. ' +
    'With a device, its reads and writes, or every Nth of them, move nothing and end with status #A000.',
  examples: ['fail BOSS.LK1 line 15 on', 'fail BOSS.LK1 word 3 #0010', 'fail LP every 3'],
  parse(args) {
    const { is, at } = readPart(args);
    if (is === 'controller') return failController(args, at);
    const every = args.keyword('every') ? args.number('a count', 1, WORD_MASK) : 1;
    return () => args.apply({ do: 'fail', ...at, every });
  },
};

export const repair: Command = {
  names: ['repair'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  partInCure: 'puts back',
  usage: ['repair CPU.CONTROLLER', 'repair DEVICE'],
  summary: 'Mend a controller or a device',
  details:
    'A master clear does not mend a part. A repair does, but it does not undo the harm that the part has already done.',
  examples: ['repair BOSS.LK1', 'repair LP'],
  parse(args) {
    const { is, at } = readPart(args);
    const { name, ports, devices } = args.state.cpus[at.cpu];
    const sound = is === 'controller' ? isSoundPort(ports[at.unit]) : devices[at.unit].failsEvery === 0;
    const partName = (is === 'controller' ? ports : devices)[at.unit].name;
    if (sound) return () => args.seat.say(`${name}'s ${partName} is sound, so there is nothing to repair`);
    return () => {
      args.apply({ do: 'repair', part: is, ...at });
      args.seat.say(`${name}'s ${partName} is repaired`);
    };
  },
};
