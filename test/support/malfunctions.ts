// Strikes a malfunction at a moment of the shipped workload, and judges diagnosis and recovery from the events.
import { readFileSync } from 'node:fs';
import { finish } from '../../src/base/job.js';
import { loadDeck } from '../../src/files/decks.js';
import { splitText } from '../../src/formats/text.js';
import { openSeat } from '../../src/operator/commands/table.js';
import { runLine, runScript } from '../../src/operator/language/interpreter.js';
import { trialSeat } from '../../src/operator/planning/fork.js';
import { troublesAt } from '../../src/recovery/outages.js';
import { copyState, discardState } from '../../src/site/checkpoint.js';

const ENDS = ['BOSS.LK1', 'MONTY.LK1'];
const MASKS = [1, 2, 6, 0x10, 0x40, 0x8000, 0xffff];
/** A garbled count can make the teletype write 256 characters, which takes nearly nine seconds. */
const UNTIL_ALL_IS_OVER = 'wait 20s';

export const STUCK_LINES = ENDS.flatMap((end) =>
  [12, 13, 14, 15].flatMap((line) => ['on', 'off'].map((level) => `fail ${end} line ${line} ${level}`)),
);
export const GARBLES = ENDS.flatMap((end) =>
  [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((word) => MASKS.map((mask) => `fail ${end} word ${word} ${mask}`)),
);

/** The state after each moment of the workload. */
export function momentsOfWorkload() {
  const seat = openSeat(loadDeck());
  const { site, commands } = seat.session;
  const states = [];
  let { moments } = site.quickState;
  site.onChange.add(() => {
    if (site.quickState.moments > moments) states.push(copyState(site.state));
    ({ moments } = site.quickState);
  });
  finish(runScript(seat, splitText(readFileSync('scenarios/workload.mlk', 'utf8'), 'workload.mlk')));
  return states.map((state) => ({ state, commands }));
}

/** `wrong` lists what diagnosis or recovery got wrong. The rest says what the malfunction did. */
export function strike({ state, commands }, fault: string, pause = UNTIL_ALL_IS_OVER) {
  const seat = trialSeat(copyState(state), commands);
  const { site } = seat.session;
  const play = (line) => {
    const job = runLine(seat, line, { folder: '.', scripted: true, depth: 0 });
    if (job) finish(job);
  };
  const openRequests = () => site.state.cpus.some(({ issued }) => issued.length > 0);
  const statuses = [];
  site.watchWithoutHandshakes((event) => event.type === 'complete' && statuses.push(event.status));
  play(fault);
  play(pause);
  const wrong = [];
  const part = fault.split(' ')[1].replace('.', "'s ");
  const troubles = troublesAt(site);
  const harm = [...new Set(troubles.map(({ kind }) => kind))].filter((kind) => kind !== 'hardware-fault');
  const errors = statuses.some((status) => status & 0x8000);
  for (const { kind, root, cause } of troubles)
    if (!root.text.includes(part) || /was cleared|overwritten|aborted/.test(cause))
      wrong.push(`false cause: ${kind}: ${root.text}: ${cause}`);
  if (pause === UNTIL_ALL_IS_OVER && harm.length === 0 && (openRequests() || !site.atRest))
    wrong.push('false all-clear');
  const steps = [];
  seat.output = (text) => text.startsWith('recover> ') && steps.push(text.slice('recover> '.length));
  try {
    ['recover', 'expect working', UNTIL_ALL_IS_OVER, 'expect working'].forEach(play);
    if (openRequests()) wrong.push('a request never ends after recover');
    statuses.length = 0;
    ['MONTY: write LP "X"', 'BOSS: write SY "X"', 'BOSS: read COR 2 array=BUF', 'expect working'].forEach(
      play,
    );
    if (statuses.length === 0 || statuses.some(Boolean)) wrong.push('the link does not work after recover');
  } catch (error) {
    wrong.push(`recover: ${error.message}`);
  }
  discardState(site.quickState);
  return { wrong, harm, errors, steps };
}
