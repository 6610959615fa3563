// A drill's goals, ticking off as they are met.
import type { GoalResult } from '../../rehearsal/drill/goals.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { button, inner, type Line, type Pane, paragraph, span } from '../text.js';

export function goalSpans({ goal, met }: GoalResult): Line {
  return [span(met ? '[✓] ' : '[ ] ', met ? 'good' : 'dim'), span(goal, met ? 'dim' : 'text')];
}

export function goalsPane(app: App, place: Place, results: GoalResult[]): Pane {
  const { width, height } = inner(place, place.edge);
  const tally = span(`Goals ${results.filter(({ met }) => met).length}/${results.length}`, 'title');
  const next = Math.max(
    0,
    results.findIndex(({ met }) => !met),
  );
  if (place.edge === 'none') return { ...place, lines: [[tally, span(' '), ...goalSpans(results[next])]] };
  const rows = results.map((result) =>
    paragraph(result.goal, width - 4).map(([{ text }], row) =>
      row === 0 ? goalSpans({ ...result, goal: text }) : [span(`    ${text}`, result.met ? 'dim' : 'text')],
    ),
  );
  // Those already met give up their room to the next.
  let first = 0;
  while (first < next && rows.slice(first, next + 1).flat().length > height) first++;
  return {
    ...place,
    title: [tally],
    corner: app.trainer.isExam ? [] : [button('hint', () => app.run('hint'))],
    lines: rows.slice(first).flat(),
  };
}
