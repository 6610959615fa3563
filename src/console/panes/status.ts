// The top line: the time, what the clock is doing, and the site's health.
import { plural } from '../../base/plural.js';
import { MS } from '../../base/time.js';
import { crewOf } from '../../operator/views/crew.js';
import { copyProgress } from '../../operator/views/progress.js';
import { tally } from '../../operator/views/trouble.js';
import type { App } from '../app.js';
import { joined, type Pane, type Rect, span } from '../text.js';

function clockFace(nowNs: number, fine: boolean): string {
  const ms = Math.floor(nowNs / MS);
  const part = (value: number, width = 2): string => String(Math.floor(value)).padStart(width, '0');
  const micro = fine ? part((nowNs % MS) / 1000, 3) : '';
  return `${part(ms / 3_600_000)}:${part((ms / 60_000) % 60)}:${part((ms / 1000) % 60)}.${part(ms % 1000, 3)}${micro}`;
}

function speedInWords(speed: number): string {
  if (speed === Infinity) return 'at max speed';
  return speed < 1 ? `×1/${Number((1 / speed).toPrecision(4))}` : `×${speed}`;
}

export function statusPane(app: App, rect: Rect): Pane {
  const { session, pacer, troubles } = app;
  const { site } = session;
  const { paused, speed } = pacer;
  const doing = pacer.isBusy()
    ? 'busy (Esc stops)'
    : paused
      ? 'PAUSED'
      : `${site.pending ? 'running' : 'resting'} ${speedInWords(speed)}`;
  const health =
    troubles.length > 0
      ? tally(troubles).map((text) => [span(` ${text} `, 'alarm', () => app.openPage('alarms'))])
      : [[span('healthy', 'bar')]];
  const parts = [
    [span('modlink', 'key')],
    [span(clockFace(site.nowNs, paused || speed < 1), 'bar')],
    [span(doing, paused ? 'key' : 'bar')],
    ...(site.momentsAhead ? [[span(`${plural(site.momentsAhead, 'moment')} back`, 'key')]] : []),
    ...health,
    ...(app.trainer.open ? [[span(`drill ${app.trainer.open.attempt.setting.drill.name}`, 'key')]] : []),
    ...(app.trainer.replaying ? [[span(`replay of ${app.trainer.replaying.record.drill}`, 'key')]] : []),
    ...crewOf(app.seat).map((text) => [span(text, 'bar')]),
    ...copyProgress(site).map((text) => [span(text, 'key')]),
  ];
  return { ...rect, edge: 'none', fill: 'bar', lines: [joined(parts, span(' · ', 'bar'))] };
}
