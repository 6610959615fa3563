import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { collect, InputError, listOf, type Problem, report } from '../../base/problem.js';
import { seconds } from '../../base/time.js';
import type { Args } from '../language/args.js';
import type { Command } from '../language/command.js';
import { parseArgs, readLine, runArgs } from '../language/interpreter.js';
import type { Sharing } from '../session/guest.js';

/** About a dozen lines, so that one remark cannot fill everyone's output. */
const MOST_SAID = 1000;

function sharingOf(args: Args): Sharing {
  return args.session.sharing ?? args.fail('only a console can share its site: modlink --share SOCKET');
}

function* awaiting(promise: Promise<void>): Job {
  let outcome: { error?: unknown } | undefined;
  promise.then(
    () => (outcome = {}),
    (error: unknown) => (outcome = { error }),
  );
  while (!outcome) yield;
  if (outcome.error) throw outcome.error;
}

export const share: Command = {
  names: ['share'],
  namesFiles: true,
  group: 'Sharing',
  usage: ['share [SOCKET|off]', 'share drop NAME'],
  summary: 'Let other terminals join this console, or send them away',
  details:
    'A guest joins with "modlink join SOCKET". "share drop" sends one guest away, and "share off" all of them. "share" alone says who is here.',
  examples: ['share'],
  parse(args) {
    const { seat, session } = args;
    const guests = [...session.guests];
    const describe = (): void => {
      const path = session.sharing?.path;
      const here =
        listOf(
          guests.map(({ label }) => label),
          'and',
        ) || 'no guest yet';
      seat.say(path ? `The site is shared at ${path}, with ${here}.` : 'The site is not shared.');
      if (path && !session.sharing?.canBeJoined)
        seat.say(`That socket is gone, so nobody else can join. "share ${path}" makes it again.`, 'warn');
    };
    if (!args.has({ what: 'a socket, off or drop', choices: () => ['off', 'drop'], path: true }))
      return describe;
    const sharing = sharingOf(args);
    if (args.keyword('off'))
      return () => {
        sharing.close('the host has stopped sharing the site');
        describe();
      };
    if (args.keyword('drop')) {
      const guest = args.as(
        { what: "a guest's name", choices: () => guests.map(({ name }) => name) },
        (word) => guests.find(({ name }) => name.toUpperCase() === word),
      );
      return () => sharing.dismiss(guest);
    }
    const path = args.path('a socket');
    args.checkMayWrite();
    return function* () {
      yield* awaiting(sharing.open(path));
      describe();
    };
  },
};

export const say: Command = {
  names: ['say'],
  guests: 'any',
  group: 'Sharing',
  notEchoed: true,
  usage: ['say TEXT'],
  summary: "Put a line in everyone's output pane",
  examples: ['say I am about to clear BOSS'],
  parse(args) {
    const words = args.restAsText();
    // When `say` is typed, a semicolon is part of what is said. Only in a script does it begin a comment.
    const text =
      words + (args.origin.scripted ? '' : args.source.slice(args.last.at + args.last.width).trimEnd());
    if (!words) args.fail('expected something to say');
    if (text.length > MOST_SAID) args.fail(`say is limited to ${MOST_SAID} characters`);
    return () => args.session.announce(`${args.seat.name || 'host'} says: ${text}`);
  },
};

/** Gives the command unseen. From the moment that it first acts on the site, guests are shown no causes. */
function* strike(fault: Args): Job {
  const { seat, session, site } = fault;
  const command = fault.asTyped();
  const { interventions } = site;
  const entry = site.history?.passed ?? 0;
  let hasActed = false;
  const noteIfActed = (): void => {
    if (hasActed || site.interventions === interventions) return;
    hasActed = true;
    session.injections.note(command, entry);
  };
  function* give(): Job {
    try {
      for (const pause of runArgs(fault.again(seat)) ?? []) {
        noteIfActed();
        yield pause;
      }
    } finally {
      noteIfActed();
    }
  }
  yield* session.secrets.unseenJob(give());
  if (hasActed) seat.say(`Injected at ${seconds(site.nowNs)} s: ${command}`);
}

/** While the past is being replayed nothing new can happen, so a fault that falls due then is dropped. */
function strikeLater(fault: Args): void {
  const problems: Problem[] = [];
  collect(problems, {}, () => {
    if (fault.site.history?.next)
      throw new InputError(`"${fault.asTyped()}" fell due during a replay, and is dropped`);
    strike(fault).next();
  });
  for (const line of report(problems)) fault.seat.say(line, 'error');
}

export const inject: Command = {
  names: ['inject'],
  namesFiles: true,
  group: 'Sharing',
  notEchoed: true,
  usage: ['inject [after TIME] COMMAND', 'inject cancel'],
  summary: 'Cause a fault that guests see only by its symptoms',
  details:
    'Guests are shown no cause and no plan until you say "reveal". "inject cancel" calls off the faults that have not struck yet. "show station" lists the faults that suit the site.',
  examples: ['inject BOSS: abort LKT', 'inject after 30s unplug BOSS-CORA', 'inject cancel'],
  parse(args) {
    const { seat, session, site, origin } = args;
    const { injections } = session;
    if (session.inDrill) args.fail('a drill has faults of its own; "drill end" leaves it');
    if (args.keyword('cancel'))
      return () => {
        seat.say(`${plural(injections.due.length, 'fault')} called off.`);
        injections.cancel();
      };
    const afterNs = args.keyword('after') ? args.durationNs('s') : 0;
    const typed = args.restAsSource('a command');
    const line = /^\S+\s*:/.test(typed) && !typed.startsWith('"') ? typed : `${args.cpu.name}: ${typed}`;
    // Its names take the values that they have now, and not those at the time when it strikes.
    const fault = readLine(seat, line, { ...origin, scripted: false });
    parseArgs(fault);
    if (afterNs === 0) return () => strike(fault);
    if (!fault.traits.delayable)
      args.fail(
        `"${fault.verb}" cannot be put off; only a command that is done to one machine and takes no time can`,
      );
    const command = fault.asTyped();
    return () => {
      injections.schedule(command, site.nowNs + afterNs, () => strikeLater(fault));
      seat.say(`At ${seconds(site.nowNs + afterNs)} s this will strike: ${command}`);
    };
  },
};

export const reveal: Command = {
  names: ['reveal'],
  group: 'Sharing',
  notEchoed: true,
  usage: ['reveal'],
  summary: 'Tell everyone what was injected, and let guests see causes and the plan again',
  examples: ['reveal'],
  parse:
    ({ seat, session }) =>
    () => {
      const struck = session.injections.struck.splice(0);
      if (struck.length === 0) seat.say('Nothing is being kept from the guests.');
      for (const { atNs, command } of struck)
        session.announce(`The host reveals the fault at ${seconds(atNs)} s: ${command}`, 'warn');
    },
};
