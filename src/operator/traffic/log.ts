// The link traffic log: events gathered into transactions, in bounded memory.
import { firstFrom } from '../../base/sorted.js';
import { endsOf } from '../../hardware/cable.js';
import type { HandlerEvent } from '../../link/events.js';
import { OPERATION, SLOT } from '../../link/tables.js';
import { slotAddress } from '../../link/work-area.js';
import { NODE } from '../../max/tables.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import { happening } from '../narration/events.js';
import type { Secrets } from '../secrecy/secrets.js';
import type { Entry, Transaction } from './entry.js';
import { leastTelling } from './eviction.js';
import { Folds } from './folds.js';

/** Entries are dropped in batches, so the log holds between 90% of this and this. */
export const LOG_ENTRIES = 5000;

interface LinkState {
  ends: [string, string];
  /** By end: its request that has not been granted, and the transaction that it is taking part in. */
  asking: (Transaction | undefined)[];
  engaged: (Transaction | undefined)[];
}

export class TrafficLog {
  entries: Entry[] = [];
  readonly folds = new Folds();
  /** The open requests, by CPU and node. */
  private readonly away = new Map<string, Transaction>();
  /** While going back: the causes that were found the first time, since core has moved on. */
  private causes: Map<number, number | undefined> | undefined;
  private links = new Map<string, LinkState>();

  constructor(
    private readonly site: Site,
    private readonly secrets?: Secrets,
  ) {
    site.watch((event) => {
      const serial = site.quickState.events;
      if (event.type !== 'jump') this.add(event, serial);
      else this.cutBack(event.cause === 'back' ? serial : 0);
    });
  }

  find(id: number): Entry | undefined {
    const entry = this.entries.at(firstFrom(this.entries, (each) => each.id, id));
    return entry?.id === id ? entry : undefined;
  }

  /** Whether to leave out the present event as a secret. Events that are gathered again after `back` are never secrets. */
  private get isHidden(): boolean {
    return !this.causes && this.secrets?.hideEvent() === true;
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
        const transaction = link.engaged[link.ends.indexOf(event.cpu)];
        if (transaction && event.type === 'header') this.carries(transaction, event.words[2], serial);
        return this.record(transaction, event, serial);
      }
      case 'complete':
        return this.away.size === 0 ? undefined : this.cameHome(`${event.cpu} ${event.node}`, serial);
      case 'rex':
      case 'slot':
      case 'print':
      case 'copy':
        return;
      default:
        if (!happening(event)) return;
        if (!this.isHidden) this.push({ is: 'note', id: serial, events: [event], serials: [serial] });
        if (event.type === 'cpu' && event.change === 'cleared')
          for (const [key, { from }] of this.away) if (from === event.cpu) this.cameHome(key, serial);
    }
  }

  private carries(transaction: Transaction, node: number, serial: number): void {
    const { id, from, to, operation } = transaction;
    transaction.cause = this.causes
      ? this.causes.get(id)
      : this.away.get(operation === OPERATION.sendAck ? `${to} ${node}` : this.servedBy(from, node))?.id;
    if (operation !== OPERATION.sendIo) return;
    this.cameHome(`${from} ${node}`, serial);
    this.away.set(`${from} ${node}`, transaction);
    transaction.homeAt = Infinity;
  }

  /** The far CPU's node that this node of LKT's stands for. LKT uses a slot as its UFT, and the slot names that node. */
  private servedBy(name: string, node: number): string {
    const { cpus } = this.site.quickState;
    const cpu = cpus.find((each) => each.name === name);
    if (!cpu) return '';
    const uft = cpu.core[node + NODE.uft];
    const unit = cpu.tables.controllers.findIndex(
      (link) => uft >= slotAddress(link, 0) && uft < slotAddress(link, link.slots),
    );
    return unit < 0 ? '' : `${cpus[cpu.ports[unit].farCpu].name} ${cpu.core[uft + SLOT.node]}`;
  }

  private cameHome(key: string, serial: number): void {
    const request = this.away.get(key);
    if (!request) return;
    this.away.delete(key);
    request.homeAt = serial;
    this.settle(request);
  }

  /** A request keeps a line of its own for as long as it is open. */
  private settle(entry: Entry): void {
    if (entry.is === 'note' || (entry.ends === 0 && entry.homeAt !== Infinity))
      this.folds.settle(entry, this.site.interventions);
  }

  /** Forgets every event after the given one. What was unfinished then is gathered again from its events. */
  private cutBack(serial: number): void {
    const touched = this.entries.filter(
      (entry) =>
        entry.serials[entry.serials.length - 1] > serial ||
        (entry.is === 'transaction' && (entry.ends > 0 || (entry.homeAt ?? 0) > serial)),
    );
    const gone = new Set(touched);
    const kept = touched
      .flatMap(({ events, serials }) => events.map((event, at) => ({ event, serial: serials[at] })))
      .filter((each) => each.serial <= serial)
      .sort((a, b) => a.serial - b.serial);
    this.entries = this.entries.filter((entry) => !gone.has(entry));
    this.links = new Map();
    this.away.clear();
    this.causes = new Map(touched.map((entry) => [entry.id, entry.is === 'note' ? undefined : entry.cause]));
    this.folds.cutBack(gone, serial, () =>
      kept.forEach((each, at) => each.serial !== kept[at - 1]?.serial && this.add(each.event, each.serial)),
    );
    this.causes = undefined;
    this.entries.sort((a, b) => a.id - b.id);
  }

  private link(name: string): LinkState {
    let link = this.links.get(name);
    if (!link) this.links.set(name, (link = { ends: this.ends(name), asking: [], engaged: [] }));
    return link;
  }

  private push(entry: Entry): void {
    this.folds.add(entry);
    this.settle(entry);
    if (this.entries.push(entry) <= LOG_ENTRIES) return;
    const gone = leastTelling(this.entries, LOG_ENTRIES / 10);
    this.entries = this.entries.filter((each) => !gone.has(each));
    this.folds.drop(gone);
  }

  private record(transaction: Transaction | undefined, event: SiteEvent, serial: number): void {
    if (!transaction) return;
    transaction.events.push(event);
    transaction.serials.push(serial);
    this.folds.changed(transaction);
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
        homeAt: undefined,
        cause: undefined,
        fold: undefined,
      };
      this.push((link.asking[near] = link.engaged[near] = transaction));
    } else if (step === 'grant' || step === 'yield') {
      if (step === 'yield') this.leave(link, near, event, serial, 'postponed');
      const granted = (link.engaged[near] = link.asking[1 - near]);
      if (granted) granted.ends++;
      link.asking[1 - near] = undefined;
    }
    if (step === 'clear' && this.isHidden) this.leave(link, near, undefined, serial, 'broken');
    else if (step === 'terminate' || step === 'clear')
      this.leave(link, near, event, serial, step === 'clear' ? 'broken' : 'done');
    else this.record(link.engaged[near], event, serial);
  }

  private leave(
    link: LinkState,
    end: number,
    event: SiteEvent | undefined,
    serial: number,
    how: Transaction['state'],
  ): void {
    const transaction = link.engaged[end];
    link.asking[end] = link.engaged[end] = undefined;
    if (!transaction) return;
    if (event) this.record(transaction, event, serial);
    if ((--transaction.ends === 0 || how !== 'done') && transaction.state === 'open') transaction.state = how;
    this.settle(transaction);
  }
}
