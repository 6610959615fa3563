// Who has the processor: the most urgent ready task, with equals taking turns. LKT is woken from here too,
// but being modelled, it takes no processor time from the others.
import { Due } from '../hardware/clock.js';
import { peek } from '../hardware/core.js';
import { schedule } from '../hardware/machine.js';
import { TIMING } from '../hardware/timing.js';
import { type MaxCpu, NOBODY, type System } from './cpu.js';
import { priorityOf } from './nodes.js';

/** Among equals, the first ready task at or after `first` wins. */
export function dispatch(sys: System, cpu: MaxCpu, first = Math.max(cpu.current, 0)): void {
  let chosen = NOBODY;
  let urgency = Infinity;
  let tied = false;
  for (let turn = 0; turn < cpu.tasks.length; turn++) {
    const task = cpu.tasks[(first + turn) % cpu.tasks.length];
    if (task.state !== 'ready' || !task.program) continue;
    const priority = priorityOf(cpu, task);
    if (priority > urgency) continue;
    tied = priority === urgency;
    if (!tied) chosen = task.index;
    urgency = priority;
  }
  cpu.current = chosen;
  if (chosen === NOBODY) return;
  cpu.shown = chosen;
  cpu.nextInstructionNs = Math.max(cpu.nextInstructionNs, sys.clock.nowNs);
  if (!tied || cpu.slicing) return;
  cpu.slicing = true;
  schedule(sys, cpu, Due.Slice, 0, TIMING.timeSliceNs);
}

export function endTimeSlice(sys: System, cpu: MaxCpu): void {
  cpu.slicing = false;
  dispatch(sys, cpu, cpu.current + 1);
}

/** An I/O request or a link transaction has ended, or a task has. LKT is woken only while L$BUSY is set (ruling 17). */
export function systemEvent(sys: System, cpu: MaxCpu): void {
  for (const task of cpu.tasks) {
    if (task.state !== 'waiting' || task.awaitedUft !== NOBODY) continue;
    if (task.index !== cpu.lkt) task.state = 'ready';
    else if (peek(cpu.core, cpu.tables.lBusy) !== 0) {
      task.state = 'ready';
      schedule(sys, cpu, Due.Lkt, 0, TIMING.lktWakeNs);
    }
  }
  dispatch(sys, cpu);
}

export function wake(sys: System, cpu: MaxCpu, task: number): void {
  cpu.tasks[task].state = 'ready';
  dispatch(sys, cpu);
}
