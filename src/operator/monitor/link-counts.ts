// What each link has carried in each second of virtual time, and how long its requests took.
import { SECOND } from '../../base/time.js';
import { endsOf } from '../../hardware/cable.js';
import type { HeaderEvent } from '../../link/events.js';
import { operationIn } from '../../link/passes.js';
import { HEADER, OPERATION, SLOT } from '../../link/tables.js';
import type { CompleteEvent, RexEvent } from '../../max/events.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';

const NODE_IN_HEADER = HEADER.indexOf(SLOT.node);
/** It must be more than the longest chart spans, which is five minutes. */
const SECONDS_KEPT = 512;
/**
 * How many counts `back` can take back one by one. Beyond them, it loses the second that it lands in. The number was
 * chosen by judgement, as far more than anyone steps back through by hand.
 */
const UNDOABLE = 4096;

export interface Counts {
  second: number;
  transactions: number;
  /** Only the bytes of blocks are counted, and not the eight words. */
  bytes: number;
  /** The requests that ended, and their time from REX to end, summed. */
  trips: number;
  tripNs: number;
}

/** A node's present use. It has a link once its request has crossed one. */
interface Trip {
  /** The serial number of the event that began it. */
  serial: number;
  /** NaN if it began before the counting did. */
  beganNs: number;
  link: Link | undefined;
}

/** One CPU's trips, by node. */
type Trips = Map<number, Trip>;

interface Link {
  /** Each second's counts, at that second modulo SECONDS_KEPT. */
  ring: Counts[];
  ends: { name: string; index: number; unit: number; trips: Trips }[];
}

/** What one event added to one second's counts, kept so that `back` can take it away again. */
interface Addition {
  /** The event's serial number, or TAKEN_BACK. */
  serial: number;
  counts: Counts;
  transactions: number;
  bytes: number;
  /** Only if the event ended a trip. */
  trip: Trip | undefined;
  /** What that trip held, since its node may have been used again, and how long it took. */
  ended: Trip & { tookNs: number };
}

const TAKEN_BACK = -1;

const emptyCounts = (second: number): Counts => ({ second, transactions: 0, bytes: 0, trips: 0, tripNs: 0 });
const atHome = (): Trip => ({ serial: 0, beganNs: NaN, link: undefined });

function newAddition(counts: Counts): Addition {
  const ended = { serial: 0, beganNs: NaN, link: undefined, tookNs: 0 };
  return { serial: 0, counts, transactions: 0, bytes: 0, trip: undefined, ended };
}

function takeBack(addition: Addition): void {
  const { counts, trip, ended } = addition;
  counts.transactions -= addition.transactions;
  counts.bytes -= addition.bytes;
  addition.serial = TAKEN_BACK;
  if (!trip) return;
  counts.trips--;
  counts.tripNs -= ended.tookNs;
  Object.assign(trip, { serial: ended.serial, beganNs: ended.beganNs, link: ended.link });
}

function tripOf(trips: Trips, node: number): Trip {
  let trip = trips.get(node);
  if (!trip) trips.set(node, (trip = atHome()));
  return trip;
}

export class LinkCounts {
  /** Nothing is known of the time before this. */
  sinceNs: number;
  private readonly links = new Map<string, Link>();
  private readonly tripsByCpu = new Map<string, Trips>();
  /** A ring whose records are used again, so that counting allocates nothing. */
  private additions: Addition[] = [];
  private added = 0;
  private latestSecond = 0;

  constructor(private readonly site: Site) {
    this.sinceNs = site.nowNs;
  }

  notice(event: SiteEvent): void {
    switch (event.type) {
      case 'rex':
        return this.begin(event);
      case 'header':
        return this.cross(event);
      case 'dmp':
        return void this.add(this.link(event.link), event.t, 0, 2 * event.count);
      case 'complete':
        return this.end(event);
      case 'jump':
        return event.cause === 'restore' ? this.startAfresh(event.t) : this.goBack(event.t);
    }
  }

  /** Oldest first, ending with the second that is in progress. */
  recent(link: string, seconds: number): Counts[] {
    const ring = this.links.get(link)?.ring ?? [];
    const first = Math.floor(this.site.nowNs / SECOND) - seconds + 1;
    return Array.from({ length: seconds }, (_, at) => {
      const counts = ring[(first + at) % SECONDS_KEPT] as Counts | undefined;
      return counts?.second === first + at ? counts : emptyCounts(first + at);
    });
  }

  private link(name: string): Link {
    return this.links.get(name) ?? this.newLink(name);
  }

  /** This is kept out of `link`, because a function whose arguments a closure uses allocates on every call. */
  private newLink(name: string): Link {
    const state = this.site.quickState;
    const ends = state.cables
      .filter((cable) => cable.name === name)
      .flatMap((cable) => endsOf(state, cable))
      .map(([{ name, index }, { unit }]) => ({ name, index, unit, trips: this.tripsOn(name) }));
    const link = { ring: [], ends };
    this.links.set(name, link);
    return link;
  }

  private tripsOn(cpu: string): Trips {
    let trips = this.tripsByCpu.get(cpu);
    if (!trips) this.tripsByCpu.set(cpu, (trips = new Map<number, Trip>()));
    return trips;
  }

  private begin({ t, cpu, node }: RexEvent): void {
    const trip = tripOf(this.tripsOn(cpu), node);
    trip.serial = this.site.quickState.events;
    trip.beganNs = t;
    trip.link = undefined;
  }

  private cross(event: HeaderEvent): void {
    const link = this.link(event.link);
    const { index, unit, trips } = link.ends[link.ends[0].name === event.cpu ? 0 : 1];
    const cpu = this.site.quickState.cpus[index];
    // The node that an acknowledgement names is the far CPU's.
    if (operationIn(cpu, cpu.tables.controllers[unit]) !== OPERATION.sendAck)
      tripOf(trips, event.words[NODE_IN_HEADER]).link = link;
    this.add(link, event.t, 1, 0);
  }

  private end({ t, cpu, node }: CompleteEvent): void {
    const trip = tripOf(this.tripsOn(cpu), node);
    const { serial, beganNs, link } = trip;
    trip.link = undefined;
    if (!link || Number.isNaN(beganNs)) return;
    const addition = this.add(link, t, 0, 0);
    const { counts, ended } = addition;
    addition.trip = trip;
    ended.serial = serial;
    ended.beganNs = beganNs;
    ended.link = link;
    ended.tookNs = t - beganNs;
    counts.trips++;
    counts.tripNs += ended.tookNs;
  }

  private add({ ring }: Link, t: number, transactions: number, bytes: number): Addition {
    const second = Math.floor(t / SECOND);
    this.latestSecond = second;
    let counts = ring[second % SECONDS_KEPT];
    if (counts?.second !== second) counts = ring[second % SECONDS_KEPT] = emptyCounts(second);
    counts.transactions += transactions;
    counts.bytes += bytes;
    const addition = (this.additions[this.added++ % UNDOABLE] ??= newAddition(counts));
    addition.serial = this.site.quickState.events;
    addition.counts = counts;
    addition.transactions = transactions;
    addition.bytes = bytes;
    addition.trip = undefined;
    return addition;
  }

  private startAfresh(nowNs: number): void {
    this.links.clear();
    this.tripsByCpu.clear();
    this.additions = [];
    this.added = 0;
    this.latestSecond = 0;
    this.sinceNs = nowNs;
  }

  private get lastAddition(): Addition | undefined {
    return this.added > 0 ? this.additions[(this.added - 1) % UNDOABLE] : undefined;
  }

  private goBack(nowNs: number): void {
    const { events } = this.site.quickState;
    while (this.lastAddition && this.lastAddition.serial > events) {
      takeBack(this.lastAddition);
      this.added--;
    }
    for (const trips of this.tripsByCpu.values())
      for (const trip of trips.values()) if (trip.serial > events) Object.assign(trip, atHome());
    // To meet one that is already taken back is to have gone right round the ring, with more still to take.
    if (this.lastAddition?.serial === TAKEN_BACK) this.forgetFrom(Math.floor(nowNs / SECOND));
    this.sinceNs = Math.min(nowNs, Math.max(this.sinceNs, (this.latestSecond - SECONDS_KEPT + 1) * SECOND));
  }

  private forgetFrom(second: number): void {
    for (const { ring } of this.links.values())
      ring.forEach((counts) => counts.second >= second && Object.assign(counts, emptyCounts(counts.second)));
  }
}
