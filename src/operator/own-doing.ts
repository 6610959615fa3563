// For a script on a site that others use too: keeps from its seat whatever is not its own doing.
import type { Job } from '../base/job.js';
import type { SiteEvent } from '../site/events.js';
import type { Output } from './output.js';
import type { Seat } from './seat.js';

/** The job, whose seat hears only of what happens while it runs, and of its own requests whenever they end. */
export function* minding(seat: Seat, job: Job, output: Output): Job {
  const { site } = seat.session;
  const [tickets, nodes] = [new Set<number>(), new Set<string>()];
  let [running, counted, wanted] = [false, 0, false];
  const count = (): void => {
    while (running && counted < site.quickState.tickets) tickets.add(++counted);
  };
  seat.heeds = (event: SiteEvent): boolean => {
    count();
    if (event.type === 'rex') {
      const issued = site.quickState.cpus.find(({ name }) => name === event.cpu)?.issued;
      if (tickets.delete(issued?.find(({ node }) => node === event.node)?.ticket.id ?? 0))
        nodes.add(`${event.cpu} ${event.node}`);
    }
    const ended = event.type === 'complete' && event.by === 'operator';
    wanted = ended && nodes.delete(`${event.cpu} ${event.node}`);
    return ended ? wanted : running;
  };
  seat.output = (text, tone) => {
    if (running || wanted) output(text, tone);
    wanted = false;
  };
  for (;;) {
    [running, counted] = [true, site.quickState.tickets];
    try {
      if (job.next().done) return;
    } finally {
      count();
      running = false;
    }
    yield;
  }
}
