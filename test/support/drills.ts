import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { COMMANDS, openSeat } from '../../src/operator/commands/table.js';
import { Attempt } from '../../src/rehearsal/drill/attempt.js';
import { debrief } from '../../src/rehearsal/drill/debrief.js';
import { setDrill } from '../../src/rehearsal/drill/setting.js';
import { findDrill, siteOf } from '../../src/rehearsal/drill/library.js';
import { answerWith, modelAnswer } from '../../src/rehearsal/drill/rehearse.js';

export const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** Plays an answer, or with none the model's, and lets the site settle. */
export function play(setting, spec, answer = undefined) {
  const attempt = new Attempt(openSeat(spec, undefined, COMMANDS), setting);
  finish(attempt.begin());
  const script = answer === undefined ? modelAnswer(setting, spec) : splitText(answer, 'answer');
  const sound = !finish(answerWith(attempt, script));
  return { attempt, sound, passed: sound && attempt.results().every(({ met }) => met) };
}

export function grade(name, answer = undefined, seed = 1) {
  const drill = findDrill(name);
  const spec = siteOf(drill);
  const { attempt, sound } = play(setDrill(drill, seed, spec), spec, answer);
  return debrief(attempt, spec, sound);
}
