import { endsOf } from '../../hardware/cable.js';
import type { Args } from '../language/args.js';
import type { Command, Effect } from '../language/command.js';

export const cpu: Command = {
  names: ['cpu'],
  guests: 'any',
  group: 'Switches',
  isAction: false,
  notReplayed: true,
  delayable: true,
  usage: ['cpu CPU'],
  summary: 'Switch to the CPU that commands are to address',
  details:
    'To address a CPU for one command only, put its name and a colon first, as in "MONTY: show tasks".',
  examples: ['cpu MONTY'],
  parse(args) {
    const { index } = args.namedCpu();
    return () => void (args.seat.selected = index);
  },
};

function throwSwitch(args: Args, action: 'clear' | 'run' | 'halt'): Effect {
  const cpus = args.cpuList();
  for (const each of cpus) args.checkMayAct([each]);
  args.switches = cpus.map(({ name }) => ({ verb: action, cpu: name }));
  return () => {
    for (const { index, name, state } of cpus) {
      if (action === 'clear' || state === (action === 'run' ? 'halted' : 'running'))
        args.apply({ do: action, cpu: index });
      else if (state === 'faulted')
        args.seat.say(`${name}: stopped on a fault; it needs a master clear before it can run`, 'warn');
      else args.seat.say(`${name}: already ${state}`);
    }
  };
}

export const clear: Command = {
  names: ['clear'],
  guests: 'any',
  group: 'Switches',
  judged: true,
  delayable: true,
  usage: ['clear [CPU...|all]'],
  summary: 'Master clear: halt, and rebuild the tables',
  details:
    'Queues, tasks, assignments and array names go back to the sysgen. Media, offline switches, pulled cables, malfunctions and the rest of core survive.',
  examples: ['clear BOSS MONTY'],
  parse: (args) => throwSwitch(args, 'clear'),
};

export const run: Command = {
  names: ['run'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  partInCure: 'puts back',
  usage: ['run [CPU...|all]'],
  summary: 'Start CPUs that are halted or cleared',
  examples: ['run BOSS MONTY'],
  parse: (args) => throwSwitch(args, 'run'),
};

export const halt: Command = {
  names: ['halt'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  partInCure: 'stops',
  usage: ['halt [CPU...|all]'],
  summary: 'Stop CPUs where they are, losing nothing',
  examples: ['halt BOSS'],
  parse: (args) => throwSwitch(args, 'halt'),
};

export const cable: Command = {
  names: ['unplug', 'plug'],
  guests: 'any',
  group: 'Switches',
  delayable: true,
  partInCure: { unplug: 'breaks', plug: 'puts back' },
  usage: ['unplug LINK', 'plug LINK'],
  summary: "Pull a link's cable, or put it back",
  examples: ['unplug BOSS-MONTY', 'plug BOSS-MONTY'],
  parse(args) {
    const index = args.link();
    const { name, plugged } = args.state.cables[index];
    args.checkMayAct(endsOf(args.state, args.state.cables[index]).map(([end]) => end));
    const asItIs =
      args.seat.sight.cable(plugged) === 'silent' ? 'still no signal' : `already ${args.verb}ged`;
    if (plugged === (args.verb === 'plug')) return () => args.seat.say(`${name}: ${asItIs}`);
    return () => args.apply({ do: plugged ? 'unplug' : 'plug', cable: index });
  },
};
