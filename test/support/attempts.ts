// Attempts at small drills that a test writes for itself.
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { openSeat } from '../../src/operator/commands/table.js';
import { runScript } from '../../src/operator/language/interpreter.js';

import { Director } from '../../src/rehearsal/drill/director.js';
import { siteOf } from '../../src/rehearsal/drill/library.js';
import { parseDrill } from '../../src/rehearsal/drill/parse.js';
import { answerWith } from '../../src/rehearsal/drill/rehearse.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { debrief } from './drills.js';

const HEALTHY = { say: 'Be healthy', expect: 'healthy' };
const scriptOf = (lines) => splitText(lines.join('\n'), 'answer');

/** A drill with these parts, not yet begun. */
export function direct(parts) {
  const text = JSON.stringify({
    version: 1,
    title: 'T',
    briefing: 'B',
    goals: [HEALTHY],
    answer: 'wait',
    ...parts,
  });
  const drill = parseDrill(splitText(text, 'd.yaml'));
  const spec = siteOf(drill);
  const director = new Director(openSeat(spec), settingOf(drill, 1, spec));
  return { director, attempt: director.attempt, spec };
}

/** An attempt at a drill with these parts, as the operator takes over. `give` runs lines, and `grade` also ends it. */
export function begin(parts = {}) {
  const { director, attempt, spec } = direct(parts);
  finish(director.begin());
  const give = (...lines) => finish(runScript(attempt.seat, scriptOf(lines)));
  const grade = (...lines) => debrief(attempt, spec, !finish(answerWith(director, scriptOf(lines))));
  return { director, attempt, give, grade };
}
