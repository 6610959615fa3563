// Who has the processor: the most urgent ready task, with equals taking turns. LKT is woken from here too,
// but it is not machine code, and takes no processor time from the others.
import { Due } from '../hardware/clock.js';
import { cancel, schedule } from '../hardware/machine.js';
import { TIMING } from '../hardware/timing.js';
import { type MaxCpu, NOBODY, type System, type Task } from './cpu.js';
import { priorityOf } from './nodes.js';

function canRun({ state, program }: Task): boolean {
  return state === 'ready' && program !== null;
}

function stopSlice(sys: System, cpu: MaxCpu): number {
  const leftNs = cpu.slicing ? cancel(sys, cpu, Due.Slice, 0) : undefined;
  cpu.slicing = false;
  return leftNs ?? TIMING.timeSliceNs;
}

/**
 * Among equals, the first ready task at or after `first` wins. But a turn that a more urgent task cut short goes on
 * from where it stopped (ruling 17).
 */
export function dispatch(sys: System, cpu: MaxCpu, first = Math.max(cpu.current, 0)): void {
  const { tasks } = cpu;
  const previous = cpu.current === NOBODY ? undefined : tasks[cpu.current];
  let urgency = Infinity;
  for (const task of tasks) if (canRun(task)) urgency = Math.min(urgency, priorityOf(cpu, task));
  cpu.current = NOBODY;
  if (urgency === Infinity) return;
  if (previous && urgency < priorityOf(cpu, previous)) previous.turnLeftNs = stopSlice(sys, cpu);

  let sliceNs: number = TIMING.timeSliceNs;
  for (const task of tasks) {
    if (task.turnLeftNs === null || priorityOf(cpu, task) > urgency) continue;
    if (priorityOf(cpu, task) === urgency) {
      stopSlice(sys, cpu);
      [first, sliceNs] = [task.index, task.turnLeftNs];
    }
    task.turnLeftNs = null;
  }
  let equals = 0;
  for (let turn = 0; turn < tasks.length; turn++) {
    const task = tasks[(first + turn) % tasks.length];
    if (canRun(task) && priorityOf(cpu, task) === urgency && equals++ === 0)
      cpu.shown = cpu.current = task.index;
  }
  cpu.nextInstructionNs = Math.max(cpu.nextInstructionNs, sys.clock.nowNs);
  if (equals < 2 || cpu.slicing) return;
  cpu.slicing = true;
  schedule(sys, cpu, Due.Slice, 0, sliceNs);
}

export function endTimeSlice(sys: System, cpu: MaxCpu): void {
  cpu.slicing = false;
  dispatch(sys, cpu, cpu.current + 1);
}

/**
 * Wakes the tasks that wait for a system event, such as the end of an I/O request, a link transaction or a task. LKT
 * resumes at each, but a turn that would do nothing is left out.
 */
export function systemEvent(sys: System, cpu: MaxCpu): void {
  for (const task of cpu.tasks) {
    if (task.state !== 'waiting' || task.awaitedUft !== NOBODY) continue;
    if (task.index !== cpu.lkt) task.state = 'ready';
    else if (sys.lktHasWork(cpu)) {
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
