// The link traffic log: events gathered into transactions, in bounded memory.
import { endsOf } from '../../hardware/cable.js';
import type { HandlerEvent } from '../../link/events.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import { happening } from '../narration.js';

/** Older entries are dropped in batches, so the log holds between 90% of this and this. */
export const LOG_ENTRIES = 5000;

export interface Transaction {
  is: 'transaction';
  /** The serial number of its first event. */
  id: number;
  link: string;
  from: string;
  to: string;
  /** 3, 5 or 7. */
  operation: number;
  state: 'open' | 'done' | 'postponed' | 'broken';
  /** How many ends have yet to terminate. */
  ends: number;
  events: SiteEvent[];
  serials: number[];
}

/** Something beside the handshakes that bears on them: an abort, a clear, a pulled cable. */
export interface Note {
  is: 'note';
  id: number;
  events: [SiteEvent];
  serials: [number];
}

export type Entry = Transaction | Note;

interface LinkState {
  ends: [string, string];
  /** By end: its request that has not been granted, and the transaction that it is taking part in. */
  asking: (Transaction | undefined)[];
  engaged: (Transaction | undefined)[];
}

export class TrafficLog {
  entries: Entry[] = [];
  private links = new Map<string, LinkState>();

  constructor(private readonly site: Site) {
    site.watch((event) => {
      const serial = site.quickState.events;
      if (event.type !== 'jump') this.add(event, serial);
      else this.cutBack(event.cause === 'back' ? serial : 0);
    });
  }

  private ends(link: string): [string, string] {
    const { quickState: state } = this.site;
    const [[a], [b]] = endsOf(state, state.cables.find(({ name }) => name === link) ?? state.cables[0]);
    return [a.name, b.name];
  }

  private add(event: SiteEvent, serial: number): void {
    switch (event.type) {
      case 'select':
      case 'handler':
        return this.addStep(event, serial);
      case 'word':
      case 'header':
      case 'dmp': {
        const link = this.link(event.link);
        return record(link.engaged[link.ends.indexOf(event.cpu)], event, serial);
      }
      case 'rex':
      case 'complete':
      case 'slot':
      case 'print':
      case 'copy':
        return;
      default:
        if (happening(event)) this.push({ is: 'note', id: serial, events: [event], serials: [serial] });
    }
  }

  /** Forgets every event after the given one. */
  private cutBack(serial: number): void {
    const touched = this.entries.findIndex(
      (entry) =>
        entry.serials[entry.serials.length - 1] > serial || (entry.is === 'transaction' && entry.ends > 0),
    );
    const kept = (touched < 0 ? [] : this.entries.splice(touched))
      .flatMap(({ events, serials }) => events.map((event, at) => ({ event, serial: serials[at] })))
      .filter((each) => each.serial <= serial)
      .sort((a, b) => a.serial - b.serial);
    this.links = new Map();
    kept.forEach((each, at) => each.serial !== kept[at - 1]?.serial && this.add(each.event, each.serial));
  }

  private link(name: string): LinkState {
    let link = this.links.get(name);
    if (!link) this.links.set(name, (link = { ends: this.ends(name), asking: [], engaged: [] }));
    return link;
  }

  private push(entry: Entry): void {
    if (this.entries.push(entry) > LOG_ENTRIES) this.entries.splice(0, LOG_ENTRIES / 10);
  }

  private addStep(event: HandlerEvent, serial: number): void {
    const link = this.link(event.link);
    const near = link.ends.indexOf(event.cpu);
    const { step } = event;
    if (step === 'request') {
      const transaction: Transaction = {
        is: 'transaction',
        id: serial,
        link: event.link,
        from: event.cpu,
        to: link.ends[1 - near],
        operation: event.word3,
        state: 'open',
        ends: 1,
        events: [],
        serials: [],
      };
      this.push((link.asking[near] = link.engaged[near] = transaction));
    } else if (step === 'grant' || step === 'yield') {
      if (step === 'yield') this.leave(link, near, event, serial, 'postponed');
      const granted = (link.engaged[near] = link.asking[1 - near]);
      if (granted) granted.ends++;
      link.asking[1 - near] = undefined;
    }
    if (step === 'terminate' || step === 'clear')
      this.leave(link, near, event, serial, step === 'clear' ? 'broken' : 'done');
    else record(link.engaged[near], event, serial);
  }

  private leave(
    link: LinkState,
    end: number,
    event: SiteEvent,
    serial: number,
    how: Transaction['state'],
  ): void {
    const transaction = link.engaged[end];
    link.asking[end] = link.engaged[end] = undefined;
    if (!transaction) return;
    record(transaction, event, serial);
    if ((--transaction.ends === 0 || how !== 'done') && transaction.state === 'open') transaction.state = how;
  }
}

function record(transaction: Transaction | undefined, event: SiteEvent, serial: number): void {
  transaction?.events.push(event);
  transaction?.serials.push(serial);
}
