// The commands that a session gains when it has a trainer.
import { enquote } from '../../formats/tokens.js';
import type { Args } from '../../operator/language/args.js';
import type { Command } from '../../operator/language/command.js';
import { MAX_SEED } from '../random.js';
import { takeHint } from './hints.js';
import { drillNames, findDrill } from './library.js';
import { type OpenDrill, type Trainer, trainerOf } from './trainer.js';

/**
 * A drill that is given no seed takes one of this many: enough to seldom repeat, and short enough to type again.
 */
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
  namesFiles: true,
  group: 'Drills',
  usage: ['drill [NAME|FILE] [seed=N]', 'drill end'],
  summary: 'Pick a drill, or start one',
  details: 'A drill takes the place of your site. "drill end" gives it back.',
  examples: ['drill trapped-node', 'drill mystery seed=7'],
  parse(args) {
    const trainer = trainerFor(args);
    if (!args.has({ what: 'a drill, or end', choices: () => [...drillNames(), 'end'], path: true }))
      return () => trainer.onCue.call('picker');
    if (args.keyword('end')) {
      return () => {
        args.seat.say(
          (trainer.open ?? trainer.replaying)
            ? 'Your own site is back, as you left it.'
            : 'No drill is open.',
        );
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
  guests: 'any',
  group: 'Drills',
  usage: ['hint'],
  summary: "Take the drill's next hint",
  details:
    'After the last hint, it gives the cause and the recovery plan. If you take any hint, a pass is recorded as assisted.',
  examples: ['hint'],
  parse(args) {
    const { attempt } = openDrillFor(args);
    return function* () {
      for (const line of yield* takeHint(attempt)) args.seat.say(line);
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
    openDrillFor(args);
    return () => trainerFor(args).concludeAsItStands();
  },
};

const replay: Command = {
  names: ['replay'],
  group: 'Drills',
  usage: ['replay [N]'],
  summary: 'Replay a recorded attempt, a moment at a time',
  details:
    'N is the attempt\'s number in "modlink drill --report". Without N, the last attempt is replayed. F6 steps, F5 runs, and "drill end" gives your site back.',
  examples: ['debrief', 'replay'],
  parse(args) {
    const trainer = trainerFor(args);
    const { attempts } = trainer.progress.read();
    if (attempts.length === 0) args.fail('no attempt has been recorded');
    const number = args.has({ what: "an attempt's number" })
      ? args.number('an attempt', 1, attempts.length)
      : attempts.length;
    return () => {
      // An earlier attempt may show the fault of the one that is open.
      trainer.playing?.help.count('demonstration');
      return trainer.replay(attempts[number - 1]);
    };
  },
};

/** The command that starts a drill. */
export function drillLine(name: string, seed?: number): string {
  return `drill ${/^[\w-]+$/.test(name) ? name : enquote(name)}${seed === undefined ? '' : ` seed=${seed}`}`;
}

export const DRILL_COMMANDS: readonly Command[] = [debrief, drill, hint, replay, retry];
