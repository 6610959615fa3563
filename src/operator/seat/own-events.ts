// For a script on a site that others use too: keeps from its seat whatever is not its own doing.
import { bytesToText } from '../../base/bytes.js';
import type { Job } from '../../base/job.js';
import { peek, readBytes } from '../../hardware/core.js';
import { SERVICE } from '../../max/services.js';
import { NODE } from '../../max/tables.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { Output } from '../narration/output.js';
import type { Seat } from './seat.js';

/** One seat's requests and copies, followed to their ends. */
class OwnRequests {
  readonly tickets = new Set<number>();
  /** By CPU and node: what each open one writes. */
  private readonly open = new Map<string, string | undefined>();

  constructor(private readonly site: Site) {}

  caused(event: SiteEvent): boolean {
    switch (event.type) {
      case 'rex': {
        const cpu = this.site.quickState.cpus.find(({ name }) => name === event.cpu);
        const id = cpu?.issued.find(({ node }) => node === event.node)?.ticket.id ?? 0;
        const copy = cpu?.copies.find(({ ticket }) => ticket === id)?.id ?? 0;
        this.open.delete(`${event.cpu} ${event.node}`);
        if (cpu && (this.tickets.has(id) || this.tickets.has(copy))) {
          const data = readBytes(cpu.core, peek(cpu.core, event.node + NODE.buffer), event.count);
          this.open.set(
            `${event.cpu} ${event.node}`,
            event.service === SERVICE.write ? bytesToText(data) : undefined,
          );
        }
        return false;
      }
      case 'complete':
        return this.open.delete(`${event.cpu} ${event.node}`);
      case 'print':
        return [...this.open.values()].some((text) => text?.includes(event.text));
      case 'copy':
        return this.tickets.has(event.copy);
      default:
        return event.type === 'warning' && this.open.size > 0;
    }
  }
}

/** The job, whose seat hears only what its commands do at once, and what comes of its own requests. */
export function* minding(seat: Seat, job: Job, output: Output): Job {
  const { session } = seat;
  const { site } = session;
  const own = new OwnRequests(site);
  let [running, commanding, counted, heeded] = [false, false, 0, false];
  const count = (): void => {
    while (commanding && counted < site.quickState.tickets) own.tickets.add(++counted);
  };
  const listeners = [
    session.onCommand.add(
      (command) => ([commanding, counted] = [command.seat === seat, site.quickState.tickets]),
    ),
    session.afterCommand.add(() => (count(), (commanding = false))),
  ];
  seat.heeds = (event) => (count(), (heeded = own.caused(event) || commanding));
  seat.output = (text, tone) => {
    if (running || heeded) output(text, tone);
    heeded = false;
  };
  try {
    for (running = true; !job.next().done; running = true) {
      running = heeded = false;
      yield;
    }
  } finally {
    running = false;
    job.return();
    for (const remove of listeners) remove();
  }
}
