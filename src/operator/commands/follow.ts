import { statSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { InputError } from '../../base/problem.js';
import { resolvePath } from '../../files/paths.js';
import { readTextFile } from '../../files/read.js';
import { scenarioNames } from '../../files/scenarios.js';
import { Checklist, checklistOf, handedOutChecklist } from '../checklist/checklist.js';
import type { Args } from '../language/args.js';
import type { Command, Effect } from '../language/command.js';
import { scriptToCall } from '../language/script-call.js';
import type { Seat } from '../seat/seat.js';
import { departureLines, placeLines } from '../views/checklist.js';

const NONE_OPEN = 'no checklist is open; "follow SCRIPT" or "follow plan" opens one';

function requireChecklist(seat: Seat): Checklist {
  const checklist = checklistOf(seat.session);
  if (!checklist) throw new InputError(NONE_OPEN);
  if (checklist.isPlan) seat.askForPlan();
  return checklist;
}

/** Says where the checklist stands, except at a console, which has the current step on view. */
function sayPlace(seat: Seat, checklist: Checklist): void {
  if (!seat.screen) seat.sayAll(placeLines(checklist, seat.session));
}

function checkMayClose(seat: Seat): void {
  const opener = checklistOf(seat.session)?.opener ?? seat;
  if (seat.guest?.cpu && opener !== seat)
    throw new InputError(`the checklist is the whole crew's, and you may act only on ${seat.guest.cpu}`);
}

function openAndAnnounce(seat: Seat, checklist: Checklist): void {
  checklist.open();
  seat.session.announce(`Following ${checklist.title}.`);
  sayPlace(seat, checklist);
}

function closeChecklist(seat: Seat): void {
  const checklist = checklistOf(seat.session);
  if (!checklist) throw new InputError(NONE_OPEN);
  checkMayClose(seat);
  checklist.close();
  const { departures } = checklist;
  const left = checklist.isPlan ? 0 : departures.notReached.length;
  // The steps inside a block are not counted, since they may hang on a condition.
  const atLeast = [...checklist.place.toCome()].some(({ steers }) => steers) ? 'at least ' : '';
  seat.session.announce(
    `The checklist is closed${left > 0 ? `, with ${atLeast}${plural(left, 'step')} not reached` : ''}.`,
  );
  if (checklist.isVisibleTo(seat)) seat.sayAll(departureLines(departures));
}

/** A script of the user's that is called `plan` or `end` keeps its name. */
function isOwnScript(args: Args, word: string): boolean {
  const { text = '' } = args.peek() ?? {};
  if (args.seat.guest || text.toLowerCase() !== word) return false;
  return statSync(resolvePath(args.origin.folder, text), { throwIfNoEntry: false })?.isFile() ?? false;
}

function followScript(args: Args): Effect {
  const { seat, origin, cpu } = args;
  if (seat.guest && args.peek())
    throw new InputError('only the host may open a script as a checklist; the whole crew then has it');
  const { path, given } = scriptToCall(args);
  const title = [parse(path).name, ...given.map(({ text }) => text)].join(' ');
  const inScript = { ...origin, folder: dirname(path), depth: origin.depth + 1, args: given };
  return () =>
    openAndAnnounce(seat, Checklist.ofScript(title, readTextFile(path), seat, inScript, cpu.index));
}

export const follow: Command = {
  names: ['follow'],
  guests: 'any',
  namesFiles: true,
  group: 'Scripts',
  notReplayed: true,
  worksChecklist: true,
  readsScript: true,
  usage: ['follow SCRIPT [ARG...]', 'follow plan', 'follow end'],
  summary: 'Open a procedure, or the recovery plan, as a checklist',
  details:
    'Opening it issues no command. A step is ticked off when you do it, whether by "next", by typing or with a button. A check is ticked off when it holds. ' +
    '"follow end" closes the checklist, and says what was skipped and added. In a drill, "follow" alone brings back the drill\'s own checklist.',
  examples: ['follow runbook BOSS MONTY', 'follow end'],
  parse(args) {
    const { seat, session, origin } = args;
    const handedOut = handedOutChecklist(session);
    const expected = { what: 'a script', choices: () => (seat.guest ? [] : scenarioNames()) };
    if (!args.has(expected) && handedOut)
      return () => {
        checkMayClose(seat);
        openAndAnnounce(seat, handedOut);
      };
    if ((checklistOf(session) || !isOwnScript(args, 'end')) && args.keyword('end'))
      return () => closeChecklist(seat);
    if (isOwnScript(args, 'plan') || !args.keyword('plan')) return followScript(args);
    return function* () {
      checkMayClose(seat);
      seat.askForPlan();
      openAndAnnounce(seat, yield* Checklist.ofPlan(seat, origin));
    };
  },
};

function* moveOn(seat: Seat, how: 'next' | 'skip'): Job {
  const checklist = requireChecklist(seat);
  yield* checklist.refresh();
  if (!checklist.place.step) return seat.sayAll(placeLines(checklist, seat.session));
  if (how === 'next') yield* checklist.next(seat);
  else {
    const { text } = checklist.place.step;
    checklist.skip(seat);
    seat.say(`Passed over: ${text}`);
  }
  yield* checklist.refresh();
  sayPlace(seat, checklist);
}

export const next: Command = {
  names: ['next'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  worksChecklist: true,
  usage: ['next'],
  summary: "Issue the checklist's current step",
  details: 'If the step is refused, or is a check that does not hold, the checklist stays at it.',
  examples: ['follow trap\nnext'],
  parse: (args) => () => moveOn(args.seat, 'next'),
};

export const skip: Command = {
  names: ['skip'],
  guests: 'any',
  group: 'Scripts',
  notReplayed: true,
  worksChecklist: true,
  usage: ['skip'],
  summary: "Pass over the checklist's current step",
  examples: ['follow trap\nskip'],
  parse: (args) => () => moveOn(args.seat, 'skip'),
};
