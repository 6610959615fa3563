// The link traffic log: events gathered into transactions, in bounded memory.
import { firstFrom } from '../../base/sorted.js';
import { endsOf } from '../../hardware/cable.js';
import type { HandlerEvent } from '../../link/events.js';
import { OPERATION } from '../../link/tables.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import { happening } from '../narration/events.js';
import type { Secrets } from '../secrecy/secrets.js';
import { nodeAsSent, noteAsSent } from './as-sent.js';
import { headerOf } from './decode.js';
import { type Entry, isFinished, type Transaction } from './entry.js';
import { leastTelling } from './eviction.js';
import { Folds } from './folds.js';
import { nodeKey, senderOf } from './sender.js';

/**
 * A transaction takes about 3 KB with its events, so this holds the log to about 15 MB. Entries are dropped in batches,
 * so a log that has once filled holds from 90% to 100% of this many.
 */
export const LOG_ENTRIES = 5000;

interface LinkState {
  ends: string[];
  /** Where the cable and each end are in the site's state. */
  cable: number;
  ports: { cpu: number; unit: number }[];
  /** By end: the transaction that it is taking part in. */
  engaged: (Transaction | undefined)[];
}

/** Undoes whatever happened to a transaction after the event `serial`. */
function rewind(transaction: Transaction, serial: number): void {
  const { events, serials } = transaction;
  events.length = serials.length = firstFrom(serials, (each) => each, serial + 1);
  for (const field of ['endedAt', 'grantedAt', 'originatorLeftAt', 'receiverLeftAt'] as const)
    if ((transaction[field] ?? 0) > serial) transaction[field] = undefined;
  transaction.unsensedAt &&= transaction.unsensedAt.filter((at) => at <= serial);
  if (transaction.endedAt === undefined) transaction.state = 'open';
  if ((transaction.homeAt ?? 0) > serial) {
    transaction.homeAt = headerOf(transaction) ? Infinity : undefined;
    transaction.lost = false;
  }
}

export class TrafficLog {
  entries: Entry[] = [];
  readonly folds = new Folds();
  /** The transactions to which more may happen, oldest first. */
  readonly unfinished = new Set<Transaction>();
  /** The open requests, by their CPU and the node that it has out. */
  private readonly away = new Map<string, Transaction>();
  private readonly links = new Map<string, LinkState>();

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

  /** Whether to leave out the present event as a secret. */
  private get isHidden(): boolean {
    return this.secrets?.hideEvent() === true;
  }

  private idleLink(link: string): LinkState {
    const { quickState: state } = this.site;
    const cable = Math.max(
      0,
      state.cables.findIndex(({ name }) => name === link),
    );
    const ends = endsOf(state, state.cables[cable]);
    return {
      ends: ends.map(([{ name }]) => name),
      cable,
      ports: ends.map(([{ index }, { unit }]) => ({ cpu: index, unit })),
      engaged: [],
    };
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
        const end = link.ends.indexOf(event.cpu);
        const transaction = link.engaged[end];
        if (!transaction) return;
        this.record(transaction, event, serial);
        if (event.type === 'header') return this.noteNodeAway(transaction, serial);
        const { cpu, unit } = link.ports[end];
        return noteAsSent(transaction, event, this.site.quickState.cpus[cpu], unit);
      }
      case 'sense': {
        const { ends, engaged } = this.link(event.link);
        const end = ends.indexOf(event.cpu);
        return this.record(engaged[end] ?? engaged[1 - end], event, serial);
      }
      case 'complete':
        return this.away.size === 0 ? undefined : this.cameHome(nodeKey(event.cpu, event.node), serial);
      case 'rex':
      case 'slot':
      case 'print':
      case 'copy':
        return;
      default:
        if (happening(event)) this.addNote(event, serial);
    }
  }

  private addNote(event: SiteEvent, serial: number): void {
    const { isHidden } = this;
    if (!isHidden)
      this.push({
        is: 'note',
        id: serial,
        routine: this.isRoutine(event),
        events: [event],
        serials: [serial],
      });
    if (event.type !== 'cpu' || event.change !== 'cleared') return;
    for (const [key, request] of this.away) {
      if (request.from !== event.cpu) continue;
      request.lost = !isHidden;
      this.cameHome(key, serial);
    }
  }

  /**
   * Whether a program is behind a note. A program names or removes an array inside an instant, and the operator does so
   * between instants. A warning is taken to be the operator's if a transaction of theirs is arriving at its CPU.
   */
  private isRoutine(event: SiteEvent): boolean {
    if (event.type === 'array') return !this.site.betweenInstants;
    if (event.type !== 'warning') return false;
    return ![...this.unfinished].some(
      ({ routine, state, to }) => !routine && state === 'open' && to === event.cpu,
    );
  }

  private noteNodeAway(transaction: Transaction, serial: number): void {
    if (transaction.operation !== OPERATION.sendIo) return;
    const node = nodeAsSent(transaction);
    if (node === undefined) return;
    const key = nodeKey(transaction.from, node);
    this.cameHome(key, serial);
    this.away.set(key, transaction);
    transaction.homeAt = Infinity;
  }

  /** The node with this key is no longer away. It may have been lost in a clear, and not acknowledged. */
  private cameHome(key: string, serial: number): void {
    const request = this.away.get(key);
    if (!request) return;
    this.away.delete(key);
    request.homeAt = serial;
    this.settle(request);
  }

  /** A transaction keeps a line of its own until it is finished. */
  private settle(transaction: Transaction): void {
    this.folds.changed(transaction);
    if (!isFinished(transaction)) return;
    this.unfinished.delete(transaction);
    this.folds.settle(transaction);
  }

  /** Makes the log what it was just after the given event. */
  private cutBack(serial: number): void {
    this.entries = this.entries.filter(({ id }) => id <= serial);
    this.links.clear();
    this.away.clear();
    this.unfinished.clear();
    for (const entry of this.entries) {
      if (entry.is === 'note') continue;
      rewind(entry, serial);
      if (!isFinished(entry)) this.reopen(entry);
    }
    this.folds.cutBack(serial, [...this.unfinished]);
  }

  private reopen(transaction: Transaction): void {
    const { from, to, grantedAt, originatorLeftAt, receiverLeftAt, homeAt } = transaction;
    const { ends, engaged } = this.link(transaction.link);
    const node = nodeAsSent(transaction);
    this.unfinished.add(transaction);
    if (originatorLeftAt === undefined) engaged[ends.indexOf(from)] = transaction;
    if (grantedAt !== undefined && receiverLeftAt === undefined) engaged[ends.indexOf(to)] = transaction;
    if (node !== undefined && homeAt === Infinity) this.away.set(nodeKey(from, node), transaction);
  }

  private link(name: string): LinkState {
    let link = this.links.get(name);
    if (!link) this.links.set(name, (link = this.idleLink(name)));
    return link;
  }

  private push(entry: Entry): void {
    this.folds.add(entry);
    if (entry.is === 'note') this.folds.settle(entry);
    else this.unfinished.add(entry);
    if (this.entries.push(entry) <= LOG_ENTRIES) return;
    const gone = leastTelling(this.entries, LOG_ENTRIES / 10);
    this.entries = this.entries.filter((each) => !gone.has(each));
    for (const each of this.unfinished) if (gone.has(each)) this.unfinished.delete(each);
    this.folds.drop(gone);
  }

  private record(transaction: Transaction | undefined, event: SiteEvent, serial: number): void {
    if (!transaction) return;
    transaction.events.push(event);
    transaction.serials.push(serial);
    if (event.type === 'select') this.noteIfUnsensed(transaction, serial);
    this.folds.changed(transaction);
  }

  private noteIfUnsensed(transaction: Transaction, serial: number): void {
    if (!this.site.quickState.cables[this.link(transaction.link).cable].plugged)
      (transaction.unsensedAt ??= []).push(serial);
  }

  /** The open request that LKT knows by this key. LKT has the node as it arrived, which a garble may have changed. */
  private served(key: string): Transaction | undefined {
    const arrivedAs = (request: Transaction): boolean =>
      request.garbled !== undefined && nodeKey(request.from, headerOf(request)?.node ?? 0) === key;
    return this.away.get(key) ?? [...this.away.values()].find(arrivedAs);
  }

  private begin(event: HandlerEvent, to: string, serial: number): Transaction {
    const sender = senderOf(this.site.quickState, event);
    const served = sender.is === 'LKT' ? this.served(sender.serving) : undefined;
    // Every field is given here, so that all transactions have one shape and V8 keeps the code that uses them fast.
    const transaction: Transaction = {
      is: 'transaction',
      id: serial,
      routine: sender.is === 'LKT' ? served?.routine === true : sender.is !== 'operator',
      link: event.link,
      from: event.cpu,
      to,
      operation: event.word3,
      state: 'open',
      events: [event],
      serials: [serial],
      cause: served?.id,
      endedAt: undefined,
      grantedAt: undefined,
      originatorLeftAt: undefined,
      receiverLeftAt: undefined,
      homeAt: undefined,
      lost: false,
      garbled: undefined,
      unsensedAt: undefined,
      fold: undefined,
      fixedBefore: undefined,
    };
    this.noteIfUnsensed(transaction, serial);
    this.push(transaction);
    return transaction;
  }

  private addStep(event: HandlerEvent, serial: number): void {
    const link = this.link(event.link);
    const { ends, engaged } = link;
    const near = ends.indexOf(event.cpu);
    const { step } = event;
    if (step === 'request' || step === 'grant') {
      // Only a handler whose tables have been overwritten begins again without having left its last transaction.
      this.leave(link, near, serial, 'broken');
    } else if (step !== 'clear' || !this.isHidden) this.record(engaged[near], event, serial);

    if (step === 'request') engaged[near] = this.begin(event, ends[1 - near], serial);
    else if (step === 'terminate') this.leave(link, near, serial, 'done');
    else if (step === 'clear') this.leave(link, near, serial, 'broken');
    else if (step === 'grant' || step === 'yield') {
      if (step === 'yield') this.leave(link, near, serial, 'postponed');
      const asked = engaged[1 - near];
      if (asked?.to !== event.cpu || asked.grantedAt !== undefined) return;
      asked.grantedAt = serial;
      engaged[near] = asked;
      this.record(asked, event, serial);
    }
  }

  private leave({ ends, engaged }: LinkState, end: number, serial: number, how: Transaction['state']): void {
    const transaction = engaged[end];
    if (!transaction) return;
    engaged[end] = undefined;
    if (transaction.from === ends[end]) transaction.originatorLeftAt = serial;
    else transaction.receiverLeftAt = serial;
    if (transaction.state === 'open' && (how !== 'done' || engaged[1 - end] !== transaction)) {
      transaction.state = how;
      transaction.endedAt = serial;
    }
    this.settle(transaction);
  }
}
