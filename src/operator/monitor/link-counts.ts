// What each link has carried in each second of virtual time, and how long its requests took.
import { SECOND } from '../../base/time.js';
import { endsOf } from '../../hardware/cable.js';
import type { HeaderEvent } from '../../link/events.js';
import { operationIn } from '../../link/passes.js';
import { OPERATION } from '../../link/tables.js';
import type { JumpEvent, SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';

const SECONDS_KEPT = 512;
/** How many counts `back` can take back one by one. Beyond them, it loses the second that it lands in. */
const UNDOABLE = 4096;

export interface Counts {
  second: number;
  transactions: number;
  /** Of blocks; the eight words are not counted. */
  bytes: number;
  /** The requests that ended, and their time from REX to end, summed. */
  trips: number;
  tripNs: number;
}

interface Link {
  ring: Counts[];
  ends: { name: string; index: number; unit: number }[];
}

/** A node's present use. It has a link once its request has crossed one. */
interface Trip {
  serial: number;
  beganNs: number;
  link: Link | undefined;
}

interface Undo {
  serial: number;
  counts: Counts;
  field: 'transactions' | 'bytes' | 'tripNs';
  amount: number;
  trip: Trip | undefined;
  was: Trip;
}

const none = (second: number): Counts => ({ second, transactions: 0, bytes: 0, trips: 0, tripNs: 0 });
const atHome = (): Trip => ({ serial: 0, beganNs: NaN, link: undefined });

export class LinkCounts {
  /** Nothing is known of the time before this. */
  sinceNs: number;
  private readonly links = new Map<string, Link>();
  private readonly trips = new Map<string, Map<number, Trip>>();
  /** A ring whose records are used again, so that counting allocates nothing. */
  private undo: Undo[] = [];
  private counted = 0;
  private latestSecond = 0;

  constructor(private readonly site: Site) {
    this.sinceNs = site.nowNs;
  }

  notice(event: SiteEvent): void {
    switch (event.type) {
      case 'rex': {
        const trip = this.trip(event.cpu, event.node);
        trip.serial = this.site.quickState.events;
        trip.beganNs = event.t;
        trip.link = undefined;
        return;
      }
      case 'header':
        return this.crossed(event);
      case 'dmp':
        return this.count(this.link(event.link), event.t, 'bytes', 2 * event.count);
      case 'complete': {
        const trip = this.trip(event.cpu, event.node);
        if (trip.link && trip.beganNs >= 0)
          this.count(trip.link, event.t, 'tripNs', event.t - trip.beganNs, trip);
        trip.link = undefined;
        return;
      }
      case 'jump':
        return this.cutBack(event);
    }
  }

  /** Oldest first, ending with the second that is in progress. */
  recent(link: string, seconds: number): Counts[] {
    const ring = this.links.get(link)?.ring ?? [];
    const first = Math.floor(this.site.nowNs / SECOND) - seconds + 1;
    return Array.from({ length: seconds }, (_, at) => {
      const counts = ring[(first + at) % SECONDS_KEPT] as Counts | undefined;
      return counts?.second === first + at ? counts : none(first + at);
    });
  }

  private link(name: string): Link {
    let link = this.links.get(name);
    if (link) return link;
    const state = this.site.quickState;
    const ends = state.cables
      .filter((cable) => cable.name === name)
      .flatMap((cable) => endsOf(state, cable).map(([{ name, index }, { unit }]) => ({ name, index, unit })));
    this.links.set(name, (link = { ring: [], ends }));
    return link;
  }

  private trip(cpu: string, node: number): Trip {
    let nodes = this.trips.get(cpu);
    if (!nodes) this.trips.set(cpu, (nodes = new Map<number, Trip>()));
    let trip = nodes.get(node);
    if (!trip) nodes.set(node, (trip = atHome()));
    return trip;
  }

  private crossed(event: HeaderEvent): void {
    const link = this.link(event.link);
    const { index, unit } = link.ends[link.ends[0].name === event.cpu ? 0 : 1];
    const cpu = this.site.quickState.cpus[index];
    if (operationIn(cpu, cpu.tables.controllers[unit]) !== OPERATION.sendAck)
      this.trip(event.cpu, event.words[2]).link = link;
    this.count(link, event.t, 'transactions', 1);
  }

  private count({ ring }: Link, t: number, field: Undo['field'], amount: number, trip?: Trip): void {
    const second = (this.latestSecond = Math.floor(t / SECOND));
    let counts = ring[second % SECONDS_KEPT];
    if (counts?.second !== second) counts = ring[second % SECONDS_KEPT] = none(second);
    if (field === 'transactions') counts.transactions += amount;
    else if (field === 'bytes') counts.bytes += amount;
    else counts.tripNs += amount;
    const undo = (this.undo[this.counted++ % UNDOABLE] ??= {
      serial: 0,
      counts,
      field,
      amount,
      trip,
      was: atHome(),
    });
    undo.serial = this.site.quickState.events;
    undo.counts = counts;
    undo.field = field;
    undo.amount = amount;
    undo.trip = trip;
    if (!trip) return;
    counts.trips++;
    undo.was.serial = trip.serial;
    undo.was.beganNs = trip.beganNs;
    undo.was.link = trip.link;
  }

  private cutBack({ t, cause }: JumpEvent): void {
    if (cause === 'restore') {
      this.links.clear();
      this.trips.clear();
      Object.assign(this, { sinceNs: t, undo: [], counted: 0, latestSecond: 0 });
      return;
    }
    const { events } = this.site.quickState;
    let undo: Undo | undefined;
    while (this.counted > 0 && (undo = this.undo[(this.counted - 1) % UNDOABLE]).serial > events) {
      undo.counts[undo.field] -= undo.amount;
      if (undo.trip) undo.counts.trips--;
      if (undo.trip) Object.assign(undo.trip, undo.was);
      undo.serial = -1;
      this.counted--;
    }
    for (const nodes of this.trips.values())
      for (const trip of nodes.values()) if (trip.serial > events) Object.assign(trip, atHome());
    if (this.counted > 0 && undo?.serial === -1) {
      const now = Math.floor(t / SECOND);
      for (const { ring } of this.links.values())
        ring.forEach((counts) => counts.second >= now && Object.assign(counts, none(counts.second)));
    }
    this.sinceNs = Math.min(t, Math.max(this.sinceNs, (this.latestSecond - SECONDS_KEPT + 1) * SECOND));
  }
}
