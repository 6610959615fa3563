// The commands that a session gains when it has a trainer.
import type { Args } from '../../operator/args.js';
import type { Command } from '../../operator/command.js';
import { MAX_SEED } from '../random.js';
import { drillNames, findDrill } from './library.js';
import { type OpenDrill, type Trainer, trainerOf } from './trainer.js';

const FRESH_SEEDS = 100_000;

function trainerFor(args: Args): Trainer {
  const trainer = args.origin.confinedTo === undefined ? trainerOf(args.session) : undefined;
  return trainer ?? args.fail(`${args.verb} cannot be used here`);
}

function openDrillFor(args: Args): OpenDrill {
  const { open } = trainerFor(args);
  return open?.attempt.begun ? open : args.fail('no drill is open; "drill" offers them');
}

const drill: Command = {
  names: ['drill'],
  group: 'Drills',
  usage: ['drill [NAME|FILE] [seed=N]', 'drill end'],
  summary: 'Pick a drill, or start one',
  details: 'A drill takes the place of your site. "drill end" gives it back.',
  examples: ['drill trapped-node', 'drill mystery seed=7'],
  parse(args) {
    const trainer = trainerFor(args);
    if (!args.has({ what: 'a drill, or end', choices: () => [...drillNames(), 'end'], path: true }))
      return () => trainer.cue('picker');
    if (args.keyword('end')) {
      return () => {
        args.seat.say(trainer.open ? 'Your own site is back, as you left it.' : 'No drill is open.');
        trainer.leave();
      };
    }
    const path = args.path('a drill');
    const { text } = args.last;
    let seed: number | undefined;
    args.options({ 'seed=': () => (seed = args.number('a seed', 0, MAX_SEED)) });
    return () => trainer.start(findDrill(text, path), seed ?? 1 + Math.floor(Math.random() * FRESH_SEEDS));
  },
};

const hint: Command = {
  names: ['hint'],
  group: 'Drills',
  usage: ['hint'],
  summary: "Take the drill's next hint",
  details: "After the last, it gives diagnosis's cause and remedy. Each counts in the debrief.",
  examples: ['hint'],
  parse(args) {
    const { attempt } = openDrillFor(args);
    return function* () {
      for (const line of yield* attempt.hint()) args.seat.say(line, 'good');
    };
  },
};

const retry: Command = {
  names: ['retry', 'demo'],
  group: 'Drills',
  usage: ['retry', 'demo'],
  summary: 'Start the drill again, or watch its model answer',
  examples: ['retry', 'demo'],
  parse(args) {
    const { drill: again, seed } = openDrillFor(args).attempt.setting;
    return () => trainerFor(args).start(again, seed, args.verb === 'demo');
  },
};

const debrief: Command = {
  names: ['debrief'],
  group: 'Drills',
  usage: ['debrief'],
  summary: 'End the drill as it stands, and see how it went',
  examples: ['debrief'],
  parse(args) {
    const { attempt, result } = openDrillFor(args);
    return () => void trainerFor(args).conclude(!result && attempt.isWon());
  },
};

export const DRILL_COMMANDS: readonly Command[] = [debrief, drill, hint, retry];
