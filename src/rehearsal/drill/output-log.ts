// What a site's programs have written, where and when, and how much that was on the media has been destroyed. It is
// kept from the events, so taking a watchdog away changes nothing here.
import { commonLength, forkRoll, lengthOf, type Roll } from '../../base/roll.js';
import { peek } from '../../hardware/core.js';
import type { Item } from '../../hardware/devices/device.js';
import { STATUS } from '../../hardware/devices/status.js';
import type { Program } from '../../hardware/program.js';
import { fromCan } from '../../hardware/words.js';
import { findTask } from '../../max/cpu.js';
import type { CompleteEvent } from '../../max/events.js';
import { SERVICE } from '../../max/services.js';
import { UFT } from '../../max/tables.js';
import type { SiteEvent } from '../../site/events.js';
import { type DeviceAt, deviceAtEnd, routeOf } from '../../site/routing.js';
import type { Site } from '../../site/site.js';

/** The good writes of one program to one place. */
export interface Stream {
  cpu: string;
  task: string;
  program: Program;
  /** A device, as BOSS.MT1, or an array, as "BOSS's array CRA". */
  place: string;
  /** Absent for an array. */
  device?: DeviceAt;
  /** `events` is how many events there had been, which tells whether `back` has undone a write. */
  writes: { t: number; events: number }[];
}

/** Over an hour of the correlators' blocks. The limit only stops an endless program from using up the memory. */
const MOST_WRITES_KEPT = 100_000;

export class OutputLog {
  readonly streams: Stream[] = [];
  private losses: { place: string; items: number; events: number }[] = [];
  /** Each medium as it was last seen, by its device. */
  private readonly seen = new Map<string, { items: Roll<Item>; attachment: number }>();

  constructor(private readonly site: Site) {}

  /** Returns the function that stops the watching. */
  watch(): () => void {
    this.lookAtMedia();
    return this.site.watchWithoutHandshakes((event) => this.notice(event));
  }

  /** How many records or lines have been written over, or thrown away with their medium, on a device. */
  destroyedOn(place: string): number {
    return this.losses.reduce((sum, loss) => sum + (loss.place === place ? loss.items : 0), 0);
  }

  private notice(event: SiteEvent): void {
    if (event.type === 'jump') return this.forgetFuture();
    if (event.type === 'device') return this.lookAtMedia();
    if (event.type !== 'complete') return;
    const isGoodWrite = event.service === SERVICE.write && !(event.status & STATUS.error);
    const stream = isGoodWrite ? this.streamOf(event) : undefined;
    if (stream && stream.writes.length < MOST_WRITES_KEPT)
      stream.writes.push({ t: event.t, events: this.site.quickState.events });
    // A program's core-to-core writes are most of the events, and touch no medium.
    if (!stream || stream.device) this.lookAtMedia();
  }

  private streamOf(event: CompleteEvent): Stream | undefined {
    const { quickState: state } = this.site;
    const cpu = state.cpus.find(({ name }) => name === event.cpu);
    const task = cpu && findTask(cpu, event.task);
    if (!cpu || !task?.program || event.by) return undefined;
    const route = routeOf(state, cpu, task, event.file);
    const end = route.hops[route.hops.length - 1];
    const device = deviceAtEnd(state, route);
    const place = device
      ? `${end.cpu.name}.${end.device}`
      : `${end.cpu.name}'s array ${fromCan(peek(cpu.core, event.uft + UFT.options))}`;
    const { program } = task;
    const known = this.streams.find(
      (each) =>
        each.program === program && each.cpu === cpu.name && each.task === task.name && each.place === place,
    );
    if (known) return known;
    this.streams.push({ cpu: cpu.name, task: task.name, program, place, device, writes: [] });
    return this.streams.at(-1);
  }

  private lookAtMedia(): void {
    const { cpus, events } = this.site.quickState;
    for (const cpu of cpus) {
      for (const { name, medium } of cpu.devices) {
        const place = `${cpu.name}.${name}`;
        const before = this.seen.get(place);
        this.seen.set(place, { items: forkRoll(medium.items), attachment: medium.attachment });
        // A medium that came from a file is still in that file once it has been taken off.
        if (!before || (before.attachment !== 0 && before.attachment !== medium.attachment)) continue;
        const items = lengthOf(before.items) - commonLength(before.items, medium.items);
        if (items > 0) this.losses.push({ place, items, events });
      }
    }
  }

  private forgetFuture(): void {
    const { events } = this.site.quickState;
    for (const stream of this.streams) stream.writes = stream.writes.filter((each) => each.events <= events);
    this.losses = this.losses.filter((each) => each.events <= events);
    this.seen.clear();
    this.lookAtMedia();
  }
}
