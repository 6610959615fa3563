// Whose records are on the media. One that the drill's own requests should have delivered does not count if the
// operator has put it there by hand, by a program of their own, or by attaching a file.
import { type Bytes, withoutFill } from '../../base/bytes.js';
import type { Job } from '../../base/job.js';
import { itemsFrom } from '../../base/roll.js';
import { peek, readBytes } from '../../hardware/core.js';
import { dataOf } from '../../hardware/devices/tape.js';
import type { Program } from '../../hardware/program.js';
import { findTask, type Task } from '../../max/cpu.js';
import { SERVICE } from '../../max/services.js';
import { NODE } from '../../max/tables.js';
import type { SiteEvent } from '../../site/events.js';
import { type DeviceAt, deviceAtEnd, routeOf } from '../../site/routing.js';
import type { Site } from '../../site/site.js';
import type { Rules } from './rules.js';

/**
 * The most records that are noted as due, which is far more than a drill's goals could name. It only stops an endless
 * program from using up the memory. The operator's own have no limit, since any that were left out would count as good.
 */
const MOST_KEPT = 100_000;

function haveSameWords(a: Program, b: Program): boolean {
  return (
    a.words.length === b.words.length &&
    a.start.offset === b.start.offset &&
    a.words.every((word, at) => word === b.words[at])
  );
}

export class Deliveries {
  /** The text of each record that the drill's own requests carry. */
  private readonly due = new Set<Bytes>();
  /** The operator's records. `events` is how many events there had been, which tells whether `back` has undone one. */
  private byHand: (DeviceAt & { text: Bytes; events: number })[] = [];
  private readonly drillsTickets = new Set<number>();
  private readonly drillsPrograms = new Set<Program>();

  constructor(
    private readonly site: Site,
    private readonly rules: Rules,
  ) {}

  /** To be called on the fresh site. The programs of its TASK cards are the drill's. */
  claimDecksPrograms(): void {
    for (const { tasks } of this.site.quickState.cpus)
      for (const { program } of tasks) if (program) this.drillsPrograms.add(program);
  }

  isDrillsProgram(program: Program): boolean {
    if (this.drillsPrograms.has(program)) return true;
    // To load the drill's program again from its file is as good as to start it.
    return (
      this.rules.ownsOnlyWhatItLoads && [...this.drillsPrograms].some((own) => haveSameWords(own, program))
    );
  }

  private get loadedPrograms(): Program[] {
    return this.site.quickState.cpus.flatMap(({ work }) => work.programs.map(({ program }) => program));
  }

  /**
   * Runs one of the drill's scripts. The requests made and the programs loaded during its slices are the drill's. Those
   * made or loaded between its slices are not.
   */
  *followScript(script: Job): Job {
    const { site } = this;
    const ownTickets = new Set<number>();
    let seen = site.quickState.tickets;
    let loaded = this.loadedPrograms;
    const claimWhatIsNew = (): void => {
      for (const program of this.loadedPrograms)
        if (!loaded.includes(program)) this.drillsPrograms.add(program);
      while (seen < site.quickState.tickets) ownTickets.add(++seen);
    };
    for (const pause of script) {
      claimWhatIsNew();
      yield pause;
      seen = site.quickState.tickets;
      loaded = this.loadedPrograms;
    }
    claimWhatIsNew();
    this.noteWorkLeftRunning(ownTickets);
  }

  /**
   * The programs and the waiting requests that a script leaves behind will write later, and still on the drill's
   * behalf.
   */
  private noteWorkLeftRunning(tickets: ReadonlySet<number>): void {
    const { cpus } = this.site.quickState;
    for (const id of tickets) this.drillsTickets.add(id);
    if (!this.rules.ownsOnlyWhatItLoads)
      for (const program of this.loadedPrograms) this.drillsPrograms.add(program);
    for (const { backlogs } of cpus) {
      for (const { id, text } of backlogs.flatMap((backlog) => [...itemsFrom(backlog.tickets, backlog.next)]))
        if (tickets.has(id) && text !== null) this.due.add(withoutFill(text));
    }
  }

  /** To be called when the operator goes back and does something new, since later tickets are then given out again. */
  abandonFuture(): void {
    for (const id of this.drillsTickets) if (id > this.site.quickState.tickets) this.drillsTickets.delete(id);
  }

  notice(event: SiteEvent, byDrill: boolean): void {
    const { quickState: state } = this.site;
    const { events } = state;
    if (event.type === 'jump') this.byHand = this.byHand.filter((each) => each.events <= events);
    const cpu =
      event.type === 'rex' || event.type === 'device'
        ? state.cpus.find(({ name }) => name === event.cpu)
        : undefined;
    if (!cpu) return;
    if (event.type === 'device' && event.change === 'attached' && !byDrill) {
      const unit = cpu.devices.findIndex(({ name }) => name === event.device);
      for (const item of itemsFrom(cpu.devices[unit].medium.items))
        this.byHand.push({ cpu: cpu.index, unit, text: withoutFill(dataOf(item)), events });
    }
    if (event.type !== 'rex' || event.service !== SERVICE.write) return;
    const task = findTask(cpu, event.task) as Task;
    const ticket = cpu.issued.find(({ node }) => node === event.node)?.ticket;
    const at = ticket || task.program ? deviceAtEnd(state, routeOf(state, cpu, task, event.file)) : undefined;
    if (!at) return;
    const text = withoutFill(readBytes(cpu.core, peek(cpu.core, event.node + NODE.buffer), event.count));
    const isDrills =
      byDrill ||
      (ticket ? this.drillsTickets.has(ticket.id) : task.program && this.isDrillsProgram(task.program));
    if (!isDrills) this.byHand.push({ ...at, text, events });
    else if (this.due.size < MOST_KEPT) this.due.add(text);
  }

  /**
   * How many of the records on a device are the operator's. With `text`, it counts only those with that text, and none
   * unless the drill's own requests should have delivered it.
   */
  countByHand({ cpu, unit }: DeviceAt, text?: Bytes): number {
    if (text !== undefined && !this.due.has(text)) return 0;
    return this.byHand.filter(
      (each) => each.cpu === cpu && each.unit === unit && each.text === (text ?? each.text),
    ).length;
  }
}
