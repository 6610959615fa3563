// The top line: the time, what the clock is doing, and the site's health.
import { plural } from '../../base/plural.js';
import { MS, SECOND } from '../../base/time.js';
import { crewOf } from '../../operator/views/crew.js';
import { copyProgress } from '../../operator/views/progress.js';
import { alarmCount } from '../../operator/views/trouble.js';
import { unwritableFiles } from '../../operator/views/unwritable.js';
import type { App } from '../app.js';
import { inner, joined, type Line, type Pane, type Rect, span, type Span, widthOf } from '../text.js';

function clockFace(nowNs: number, fine: boolean): string {
  const ms = Math.floor(nowNs / MS);
  const part = (value: number, width = 2): string => String(Math.floor(value)).padStart(width, '0');
  const micro = fine ? part((nowNs % MS) / 1000, 3) : '';
  return `${part(ms / 3_600_000)}:${part((ms / 60_000) % 60)}:${part((ms / 1000) % 60)}.${part(ms % 1000, 3)}${micro}`;
}

/** Timers are not exact, so the clock counts as behind only when it has lost more than a tenth. */
const KEEPING_UP = 0.9;

function ratio(speed: number): string {
  return speed < 0.1
    ? `×1/${Number((1 / speed).toPrecision(4))}`
    : `×${Number(speed.toPrecision(speed < 100 ? 2 : 3))}`;
}

function clockState({ pacer, stoppable, seat }: App, isTerse: boolean): Span {
  const { speed, achievedSpeed } = pacer;
  if (stoppable.length > 0) return span('running a command (Esc stops it)', 'bar');
  if (pacer.isBusy()) return span(pacer.chore ?? "running someone else's command", 'bar');
  if (pacer.isAtLimit) return span(isTerse ? 'AT ITS LIMIT' : 'THE CLOCK IS AT ITS LIMIT', 'key');
  if (pacer.paused) return span('PAUSED', 'key');
  const awaited = seat.mayGive('drill') ? 'you' : 'the host';
  if (pacer.holders.size > 0) return span(isTerse ? 'waiting' : `the clock waits for ${awaited}`, 'bar');
  const asked =
    speed === Infinity
      ? 'full speed'
      : speed === 1
        ? 'real time'
        : `${speed < 1 ? 'slow motion' : 'speed'} ${ratio(speed)}`;
  if (!pacer.isClockNeeded)
    return span(
      `${isTerse ? 'no work' : 'no work, so the clock waits'}${speed === 1 ? '' : ` · ${asked}`}`,
      'bar',
    );
  if (speed === Infinity)
    return span(achievedSpeed < Infinity ? `${asked} ${ratio(achievedSpeed)}` : asked, 'bar');
  return achievedSpeed < KEEPING_UP * speed
    ? span(`too busy for ${asked}: ${ratio(achievedSpeed)}`, 'key')
    : span(asked, 'bar');
}

function drillState({ trainer, site }: App): string[] {
  const { open, playing, replaying } = trainer;
  if (replaying) return [`replay of ${replaying.record.drill}`];
  if (!open) return [];
  const { name, lastsNs } = open.attempt.setting.drill;
  const title = `${trainer.isExam ? 'exam' : 'drill'} ${name}`;
  if (!playing || lastsNs === 0) return [title];
  const left = Math.max(0, Math.ceil((playing.startNs + lastsNs - site.nowNs) / SECOND));
  return [
    left > 0 ? `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')} left` : 'time is up',
    title,
  ];
}

function fileState(app: App, isTerse: boolean): Span[] {
  const files = unwritableFiles(app.seat);
  if (files.length === 0) return [];
  const which = files.length > 1 ? `${files.length} files` : isTerse ? 'file' : `${files[0].device}'s file`;
  return [span(` ${which} ${isTerse ? 'unwritable' : 'cannot be written'} `, 'alarm')];
}

export function statusPane(app: App, rect: Rect): Pane {
  const { site, pacer, troubles } = app;
  const count = alarmCount(troubles);
  const parts = (isTerse: boolean): Line => [
    span('modlink', 'key'),
    span(clockFace(site.nowNs, pacer.isWatchedClosely), 'bar'),
    clockState(app, isTerse),
    ...(site.momentsAhead ? [span(`${plural(site.momentsAhead, 'moment')} back`, 'key')] : []),
    span(troubles.length > 0 ? ` ${count} ` : count, troubles.length > 0 ? 'alarm' : 'bar', () =>
      app.openPage('alarms'),
    ),
    ...fileState(app, isTerse),
    ...drillState(app).map((text) => span(text, 'key')),
    ...crewOf(app.seat).map((text) => span(text, 'bar')),
    ...copyProgress(site).map((text) => span(text, 'key')),
  ];
  const line = (isTerse: boolean): Line =>
    joined(
      parts(isTerse).map((part) => [part]),
      span(' · ', 'bar'),
    );
  const full = line(false);
  return {
    ...rect,
    edge: 'none',
    fill: 'bar',
    lines: [widthOf(full) <= inner(rect, 'none').width ? full : line(true)],
  };
}
