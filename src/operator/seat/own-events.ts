// For a script on a site that others use too: it is told of its own requests and their results, and not of theirs.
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
  /** The tickets that the seat's requests and copies have taken. */
  readonly tickets = new Set<number>();
  /** The open requests, by CPU and node, each with the text that it writes, if any. */
  private readonly open = new Map<string, string | undefined>();

  constructor(private readonly site: Site) {}

  /** Whether the event comes of one of them. It must be given every event, since it also notes which are open. */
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

/** Runs the job. Its seat is told only what its commands do at once, and what comes of its own requests. */
export function* withOwnEventsOnly(seat: Seat, job: Job, output: Output): Job {
  const { session } = seat;
  const { site } = session;
  const own = new OwnRequests(site);
  /** Whether a slice of the job is running, and whether one of its commands is taking effect. */
  let inSlice = false;
  let inCommand = false;
  /** Whether the event that is being told is this seat's. */
  let isOwnEvent = false;
  let lastTicket = 0;
  // Every request and copy takes a ticket, so those taken during one of this seat's commands are its own.
  const claimTickets = (): void => {
    while (inCommand && lastTicket < site.quickState.tickets) own.tickets.add(++lastTicket);
  };
  const listeners = [
    session.onCommand.add((command) => {
      inCommand = command.seat === seat;
      lastTicket = site.quickState.tickets;
    }),
    session.afterCommand.add(() => {
      claimTickets();
      inCommand = false;
    }),
  ];
  seat.eventFilter = (event) => {
    claimTickets();
    isOwnEvent = own.caused(event) || inCommand;
    return isOwnEvent;
  };
  seat.output = (text, tone) => {
    if (inSlice || isOwnEvent) output(text, tone);
    isOwnEvent = false;
  };
  try {
    for (inSlice = true; !job.next().done; inSlice = true) {
      inSlice = isOwnEvent = false;
      yield;
    }
  } finally {
    inSlice = false;
    job.return();
    for (const remove of listeners) remove();
  }
}
