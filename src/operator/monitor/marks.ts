// The faults and master clears that the monitor marks on its charts.
import type { SiteEvent } from '../../site/events.js';
import { happening, whoseEvent } from '../narration/events.js';
import type { Secrets } from '../secrecy/secrets.js';

/** More than a screen can list, and a bound on what a long run keeps. */
const MARKS_KEPT = 200;

export interface Mark {
  t: number;
  serial: number;
  kind: 'fault' | 'clear';
  text: string;
}

function kindOf(event: SiteEvent): Mark['kind'] | undefined {
  switch (event.type) {
    case 'fault':
      return 'fault';
    case 'cpu':
    case 'task':
    case 'cable':
    case 'device':
      if (event.change === 'cleared') return 'clear';
      return ['halted', 'aborting', 'aborted', 'unplugged', 'offline'].includes(event.change)
        ? 'fault'
        : undefined;
    default:
      return undefined;
  }
}

export class Marks {
  list: Mark[] = [];

  notice(event: SiteEvent, serial: number, secrets: Secrets): void {
    if (event.type === 'jump')
      this.list = this.list.filter((mark) => event.cause === 'back' && mark.serial <= serial);
    const kind = kindOf(event);
    if (!kind || secrets.hideEvent()) return;
    const text = `${whoseEvent(event)}: ${happening(event)?.[0]}`;

    if (this.list.push({ t: event.t, serial, kind, text }) > MARKS_KEPT) this.list.shift();
  }
}
