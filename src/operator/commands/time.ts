import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { duration, parseDuration, seconds } from '../../base/time.js';
import { CLOCK_LIMIT_DAYS, CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import { symbolsOf } from '../../link/symbols.js';
import { awaitAll, PATIENCE_NS } from '../../recovery/awaiting.js';
import { runMoments, runUntil, runUntilSo } from '../../site/running.js';
import type { Args } from '../language/args.js';
import { AT_CLOCK_LIMIT, warnAtClockLimit } from '../language/clock-limit.js';
import { type Command, Failure } from '../language/command.js';
import { parseCondition } from '../language/conditions.js';
import type { Effect } from '../session/table-entry.js';

/** More than the history can hold, so that "back" can always be told to go all the way. */
const MOST_MOMENTS = 1e9;

function readEndOfWait(args: Args): number {
  const untilNs = args.site.nowNs + args.durationNs();
  args.seat.guest?.checkMayPass(args.site.nowNs, untilNs);
  return untilNs > CLOCK_LIMIT_NS
    ? args.fail(`the virtual clock is limited to ${CLOCK_LIMIT_DAYS} days`)
    : untilNs;
}

/** Whether a last `within` is the user's own CPU, task or label, and so part of the condition. */
function isWithinUsedAsName(args: Args): boolean {
  const words = args.ahead.map(({ text }) => text.toUpperCase());
  const time = words.slice(words.lastIndexOf('WITHIN') + 1).join('');
  if (!words.includes('WITHIN') || parseDuration(time) !== undefined) return false;
  return args.state.cpus.some(
    (cpu) => [cpu, ...cpu.tasks].some(({ name }) => name === 'WITHIN') || symbolsOf(cpu).has('WITHIN'),
  );
}

function waitUntil(args: Args): Effect {
  const { site } = args;
  const startNs = site.nowNs;
  const { wanted, test } = isWithinUsedAsName(args)
    ? parseCondition(args)
    : args.upTo('within', () => parseCondition(args));
  const untilNs = args.keyword('within')
    ? readEndOfWait(args)
    : Math.min(startNs + PATIENCE_NS, CLOCK_LIMIT_NS);
  args.holds = () => test(site.state).holds;
  args.meaning = () => [`wait until ${args.cpu.name} ${wanted}`];
  return function* () {
    yield* runUntilSo(site, () => test(site.state).holds, untilNs);
    const { holds, found } = test(site.state);
    if (holds || site.stoppedBy) return;
    const why = site.nowNs >= CLOCK_LIMIT_NS ? `; ${AT_CLOCK_LIMIT}` : '';
    throw new Failure(
      `waited ${duration(Math.max(0, untilNs - startNs))} for ${wanted}, but found ${found}${why}`,
    );
  };
}

export const wait: Command = {
  names: ['wait'],
  guests: 'any',
  waits: true,
  group: 'Time',
  usage: ['wait [TIME]', 'wait until CONDITION [within TIME]'],
  summary: 'Let time pass, at full speed',
  details:
    '"wait" alone lasts until each of the operator\'s requests has ended or is stuck. ' +
    '"wait until" takes any condition that may follow "expect". It fails if the time runs out first, which is after ten minutes unless you give "within".',
  examples: ['wait', 'wait 250ms', 'wait until idle within 5s'],
  parse(args) {
    const { site } = args;
    if (args.keyword('until')) return waitUntil(args);
    if (!args.has({ what: 'a time such as 250ms' })) return () => awaitAll(site);
    const untilNs = readEndOfWait(args);
    args.waitsNs = untilNs - site.nowNs;
    args.meaning = () => [`wait ${args.waitsNs}`];
    return () => runUntil(site, untilNs);
  },
};

function momentCount(args: Args): number {
  return args.has({ what: 'a number of moments' }) ? args.number('a number of moments', 0, MOST_MOMENTS) : 1;
}

export const step: Command = {
  names: ['step'],
  guests: 'unrestricted',
  group: 'Time',
  usage: ['step [N]'],
  summary: 'Go forward N moments',
  details: 'A moment is a clock action that logs something. Typed at the console, step pauses the clock.',
  examples: ['step', 'step 5'],
  parse(args) {
    const { site, origin, seat, session } = args;
    const count = momentCount(args);
    return function* (): Job {
      if (!origin.scripted) session.pacer.pauseFor(seat);
      const taken = yield* runMoments(site, count);
      if (taken < count && !site.stoppedBy)
        seat.say(
          taken ? `Nothing more happens after ${plural(taken, 'moment')}.` : 'Nothing is about to happen.',
        );
    };
  },
};

export const back: Command = {
  names: ['back'],
  group: 'Time',
  goesBack: true,
  usage: ['back [N]'],
  summary: 'Go back N moments, media and all',
  details:
    'From there, "step" and "go" replay what happened, your own commands included. A "wait", or any command that changes the site, drops the rest of that history and goes on afresh.',
  examples: ['back', 'back 20'],
  parse(args) {
    const { site, origin, seat, session } = args;
    const count = momentCount(args);
    return () => {
      session.onHelp.call('back');
      if (!origin.scripted) session.pacer.pauseFor(seat);
      const notes = session.media.goBackWithFiles(() => {
        if (site.back(count)) seat.say(`Back at ${seconds(site.nowNs)} s.`);
        else seat.say(`History reaches no further back than this, ${seconds(site.nowNs)} s.`, 'warn');
      });
      for (const note of notes) seat.say(note, 'warn');
    };
  },
};

export const pause: Command = {
  names: ['pause', 'go', 'cont'],
  guests: 'unrestricted',
  group: 'Time',
  usage: ['pause', 'go'],
  summary: "Stop the console's clock, or let it run",
  examples: ['pause', 'go'],
  parse: (args) => () => {
    if (args.verb === 'pause') args.session.pacer.pauseFor(args.seat);
    else args.session.pacer.paused = false;
    args.site.stoppedBy = undefined;
    if (args.verb !== 'pause') warnAtClockLimit(args.seat);
  },
};

export const speed: Command = {
  names: ['speed'],
  guests: 'unrestricted',
  group: 'Time',
  usage: ['speed RATIO|max'],
  summary: "Set the speed of the console's clock",
  details: 'The ratio is virtual time to real time. Scripts always run at full speed.',
  examples: ['speed 1/1000', 'speed max', 'speed 1'],
  parse(args) {
    const expected = {
      what: 'a ratio such as 1/1000 or 10, or max',
      choices: () => ['1', '1/1000', '1/10000', 'max'],
    };
    const ratio = args.as(expected, (word) => {
      const match = /^[X×]?([\d.]+)(?:\/([\d.]+))?[X×]?$/.exec(word);
      const value = match ? Number(match[1]) / Number(match[2] ?? 1) : NaN;
      return word === 'MAX' ? Infinity : value >= 1e-9 && value <= 1e9 ? value : undefined;
    });
    return () => {
      args.session.pacer.speed = ratio;
      args.session.pacer.hurriesUntilNs = args.seat.guest?.furthestNs(args.site.nowNs) ?? Infinity;
    };
  },
};
