// What covers the screen while a drill is prepared, since its site would give the fault away.
import { SECOND } from '../../base/time.js';
import { PREPARATION_STAGES, type Trainer } from '../../rehearsal/drill/trainer.js';
import type { App } from '../app.js';
import { type Line, type Pane, type Rect, span } from '../text.js';

export function preparationPane(
  { site }: App,
  { drill, stage }: NonNullable<Trainer['preparing']>,
  rect: Rect,
): Pane {
  const stages = PREPARATION_STAGES.map((text, at): Line => [
    span(at < stage ? '  [✓] ' : '  [ ] ', at < stage ? 'good' : 'dim'),
    span(text, at === stage ? 'text' : 'dim'),
    span(
      at !== stage
        ? ''
        : at === PREPARATION_STAGES.length - 1
          ? ` … ${(site.nowNs / SECOND).toFixed(1)} s`
          : ' …',
      'dim',
    ),
  ]);
  return {
    ...rect,
    edge: 'box',
    title: [span(`Preparing the drill ${drill.name}`, 'title')],
    lines: [[], [span(`  ${drill.title}`)], [], ...stages, [], [span('  Esc calls it off.', 'dim')]],
  };
}
