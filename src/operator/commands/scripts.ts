import { dirname, resolve } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import { plural } from '../../base/plural.js';
import { readTextFile } from '../../files/read.js';
import { outagesOf } from '../../recovery/outages.js';
import { type Command, Failure } from '../language/command.js';
import { parseCondition } from '../language/conditions.js';
import { runScript } from '../language/interpreter.js';
import { scriptToCall } from '../language/script-call.js';

export const expect: Command = {
  names: ['expect'],
  guests: 'any',
  group: 'Scripts',
  usage: [
    'expect healthy',
    'expect working',
    'expect [no] finding KIND [CPU]',
    'expect [no] outage KIND [CPU]',
    'expect core ADDRESS WORD...',
    'expect [no] record DEVICE "TEXT" [TIMES]',
    'expect records DEVICE AT-LEAST',
    'expect [no] array NAME [ADDRESS]',
    'expect task TASK STATE',
    'expect idle',
    'expect quiet',
    'expect status WORD',
    'expect lost AT-MOST',
  ],
  summary: 'Fail the script unless something is so',
  details:
    'The site is "healthy" when it has no finding, and "working" when it has no outage either. ' +
    'It is "idle" when none of the operator\'s requests is open, and "quiet" when every request, whoever made it, has ended or is stuck. ' +
    "A record is a line, card, tape record or sector, without its trailing blanks. A task's STATE is active, idle, aborting, aborted or ended. " +
    '"status" tests UFT word 1 of the operator\'s request that ended last on this CPU.',
  examples: ['expect healthy', 'expect no finding trapped-node', 'expect core #2000 0 0'],
  parse(args) {
    const condition = parseCondition(args);
    args.holds = () => condition.test(args.state).holds;
    args.meaning = () => [`expect ${args.cpu.name} ${condition.wanted}`];
    return () => {
      const { holds, found } = condition.test(args.state);
      if (!holds) throw new Failure(`expected ${condition.wanted}, but found ${found}`);
      if (args.origin.scripted) return;
      const stopped = condition.ignoresOutages ? outagesOf(args.state).length : 0;
      const outages = stopped > 0 ? [plural(stopped, 'outage')] : [];
      args.seat.say(`As expected: ${[condition.wanted, ...outages].join(', but with ')}.`, 'good');
    };
  },
};

export const doScript: Command = {
  names: ['do'],
  namesFiles: true,
  group: 'Scripts',
  notReplayed: true,
  readsScript: true,
  usage: ['do SCRIPT [ARG...]'],
  summary: 'Run a script',
  details:
    'It stops at the first line that fails. In the script, ${1}, ${2} and so on stand for the arguments. ' +
    "A path in the script is relative to the script's folder, while a path that you give as an argument is relative to yours. A shipped scenario may be given by its name alone.",
  examples: ['do scenarios/trap.mlk', 'do runbook BOSS MONTY'],
  parse(args) {
    const { origin, cpu, seat } = args;
    const { path, given } = scriptToCall(args);
    args.meaning = () => [JSON.stringify(['do', cpu.name, resolve(path), ...given.map(({ text }) => text)])];
    if (origin.depth >= LIMITS.doNesting)
      args.fail(`do is limited to a nesting of ${LIMITS.doNesting} scripts`);
    return function* () {
      const script = readTextFile(path);
      const before = args.state.cpus[seat.selected]?.name;
      // "MONTY: do x" runs the script with MONTY selected, and leaves the selection as it was.
      seat.selected = cpu.index;
      try {
        yield* runScript(seat, script, {
          ...origin,
          folder: dirname(path),
          depth: origin.depth + 1,
          args: given,
        });
      } finally {
        // The script may have replaced the site by one that has other CPUs.
        const earlier = args.state.cpus.find(({ name }) => name === before);
        if (earlier && before !== cpu.name) seat.selected = earlier.index;
      }
    };
  },
};

export const quit: Command = {
  names: ['quit', 'exit', 'q'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  steers: true,
  usage: ['quit'],
  summary: 'End the script, or leave the console',
  examples: ['quit'],
  parse: (args) => () => void (args.seat.quitting = true),
};
