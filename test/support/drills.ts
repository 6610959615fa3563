// Playing and grading drills. Setting a drill and playing its model answer are costly, and come out the same each time,
// so each is done once for a drill and a seed.
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { COMMANDS, openSeat } from '../../src/operator/commands/table.js';
import { debriefOf } from '../../src/rehearsal/drill/debrief.js';
import { Director } from '../../src/rehearsal/drill/director.js';
import { findDrill, siteOf } from '../../src/rehearsal/drill/library.js';
import { answerWith, modelAnswer, rehearse } from '../../src/rehearsal/drill/rehearse.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { recycleAtEnd } from './recycle.js';

export const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** Plays an answer, or with none the model's, and lets the site settle. `missed` says why it has not passed. */
function playToKeep(setting, spec, answer = undefined) {
  const director = new Director(openSeat(spec, undefined, COMMANDS), setting);
  const { attempt } = director;
  finish(director.begin());
  const script = answer === undefined ? modelAnswer(setting, spec) : splitText(answer, 'answer');
  const failure = finish(answerWith(director, script));
  const missed = [
    ...(failure ? [failure.message] : []),
    ...attempt.results().flatMap(({ goal, met, found }) => (met ? [] : `${goal}: ${found}`)),
  ];
  return { attempt, failure, missed, passed: missed.length === 0 };
}

/** The same, on a site that ends with the test. */
export function play(setting, spec, answer = undefined) {
  const played = playToKeep(setting, spec, answer);
  recycleAtEnd(played.attempt.session.site);
  return played;
}

/** Judging an abort or a clear takes two plans, so an answer is judged only if it meets all the other goals. */
export function passes(setting, spec, answer) {
  const unjudged = { ...setting, goals: setting.goals.filter((goal) => !('judged' in goal)) };
  return play(unjudged, spec, answer).passed && play(setting, spec, answer).passed;
}

const prepared = new Map();

/** A drill as a seed sets it. Tests share the result, so they may only read it. */
export function prepare(name, seed = 1) {
  const key = `${seed} ${name}`;
  if (!prepared.has(key)) {
    const drill = findDrill(name);
    const spec = siteOf(drill);
    const setting = settingOf(drill, seed, spec);
    let model;
    prepared.set(key, { spec, setting, model: () => (model ??= playToKeep(setting, spec)) });
  }
  return prepared.get(key);
}

/** It plays the model answer, unless the caller has done so. */
export const debrief = (attempt, spec, mayPass, model = rehearse(attempt.setting, spec).attempt) =>
  finish(debriefOf(attempt, spec, mayPass, model));

/** The debrief of an answer, or with none the model's. */
export function grade(name, answer = undefined, seed = 1) {
  const { spec, setting, model } = prepare(name, seed);
  const { attempt, failure } = answer === undefined ? model() : play(setting, spec, answer);
  return debrief(attempt, spec, !failure, model().attempt);
}
