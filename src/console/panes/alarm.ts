// What is wrong with one CPU, in as many words as there is room for. No alarm is ever cut short.
import { hex } from '../../base/hex.js';
import { listOf } from '../../base/problem.js';
import type { SeenTrouble } from '../../operator/secrecy/sight.js';
import type { Panel } from '../../operator/views/panel.js';
import { badgeOf, isOutage } from '../../operator/views/trouble.js';
import type { App } from '../app.js';
import { joined, type Line, span, widthOf } from '../text.js';

export function troublesOfCpu(app: App, { name, links }: Panel): SeenTrouble[] {
  return app.troubles.filter(
    (each) =>
      each.cpu === name || (each.kind === 'link-hung' && links.some(({ link }) => link === each.link)),
  );
}

/** `alike` share one badge. */
function detailOf(cpu: Panel, alike: SeenTrouble[]): string {
  const [{ kind, node, symptom }] = alike;
  if (isOutage(alike[0]))
    return alike
      .map((each) => `${each.task} ${each.kind === 'program-stopped' ? 'stopped' : 'failing'}`)
      .join(', ');
  if (kind !== 'trapped-node') return symptom;
  const holders = listOf(
    [
      ...new Set(
        cpu.links
          .filter((each) => alike.some((other) => other.link === each.link))
          .map(({ far }) => far.name),
      ),
    ],
    'and',
  );
  return alike.length > 1
    ? `${alike.length} nodes are in ${holders}`
    : `node ${hex(node ?? 0)} is in ${holders}`;
}

export function alarmLine(app: App, cpu: Panel, width: number): Line {
  const own = troublesOfCpu(app, cpu);
  const badges = [...new Set(own.map(badgeOf))];
  const line = (detailed: number, shown: number): Line =>
    joined([
      ...badges.slice(0, shown).map((badge, at) => [
        span(` ${badge} `, 'alarm', () => app.openPage('alarms')),
        ...(at < detailed
          ? [
              span(
                ` ${detailOf(
                  cpu,
                  own.filter((each) => badgeOf(each) === badge),
                )}`,
                'error',
              ),
            ]
          : []),
      ]),
      ...(shown < badges.length ? [[span(`+${badges.length - shown}`, 'error')]] : []),
    ]);
  const { length } = badges;
  const ways = [...Array.from({ length: length + 1 }, (_, less) => [length - less, length]), [0, 1]];
  return (
    ways.map(([detailed, shown]) => line(detailed, shown)).find((each) => widthOf(each) <= width) ??
    line(0, 1)
  );
}
