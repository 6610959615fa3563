// The panel's switches: halt, run, single instruction and master clear; and the stop on a fault.
import { serviceInterrupt, startTransfer, stopTransfer } from '../hardware/cable.js';
import { Due } from '../hardware/clock.js';
import { type CpuFault, holdActions, releaseActions, type RunState, schedule } from '../hardware/machine.js';
import { newPort } from '../hardware/port.js';
import { Burst, runBurst } from '../hardware/processor.js';
import { linkTrap } from '../link/calls.js';
import { buildTables, buildTasks } from '../link/generate.js';
import { select } from '../link/handler.js';
import { operationIn } from '../link/passes.js';
import { startDevice } from '../max/driver.js';
import { bootPrograms } from '../max/loader.js';
import { systemEvent } from '../max/scheduler.js';
import { reportLost } from '../max/tasks.js';
import { cancelCopies } from './copy.js';
import { noteLinesAfterClear } from './mishaps.js';
import { noteClear } from './records.js';
import { unfinishedRequests } from './requests.js';
import type { SiteCpu, SiteSystem } from './state.js';
import { keepUfts } from './ufts.js';
import { noteBoot, noteProgramsCleared } from './work.js';

function stop(sys: SiteSystem, cpu: SiteCpu, state: RunState): void {
  for (const port of cpu.ports) stopTransfer(sys, sys.cables[port.cable]);
  holdActions(sys, cpu);
  cpu.state = state;
}

export function halt(sys: SiteSystem, cpu: SiteCpu): void {
  if (cpu.state !== 'running') return;
  stop(sys, cpu, 'halted');
  sys.emit({ t: sys.clock.nowNs, type: 'cpu', cpu: cpu.name, change: 'halted' });
}

export function stopOnFault(sys: SiteSystem, { cpu: machine, fault, message }: CpuFault): void {
  const cpu = sys.cpus[machine.index];
  stop(sys, cpu, 'faulted');
  cpu.fault = { name: fault, message };
  sys.emit({ t: sys.clock.nowNs, type: 'fault', cpu: cpu.name, fault, message });
}

/** A faulted CPU stays stopped until it is cleared (ruling 12). */
export function run(sys: SiteSystem, cpu: SiteCpu): void {
  if (cpu.state !== 'halted') return;
  cpu.state = 'running';
  cpu.records.cleared = false;
  sys.emit({ t: sys.clock.nowNs, type: 'cpu', cpu: cpu.name, change: 'running' });
  releaseActions(sys, cpu);
  noteBoot(cpu, sys.clock.nowNs);
  bootPrograms(sys, cpu);
  for (const port of cpu.ports) {
    port.interrupted = true;
    startTransfer(sys, cpu, port);
  }
  // On the clock, so that the handlers read their lines after everything else the operator does at this instant.
  schedule(sys, cpu, Due.Start, 0, 0);
  systemEvent(sys, cpu);
}

/** Every handler reads its select lines and its queue afresh (ruling 3). */
export function lookAgain(sys: SiteSystem, cpu: SiteCpu): void {
  for (const port of cpu.ports) serviceInterrupt(sys, cpu, port);
  cpu.devices.forEach((_, unit) => startDevice(sys, cpu, unit));
  systemEvent(sys, cpu);
}

/** Ruling 12. */
export function masterClear(sys: SiteSystem, cpu: SiteCpu): void {
  const { spec } = sys.state;
  stop(sys, cpu, 'halted');
  sys.emit({ t: sys.clock.nowNs, type: 'cpu', cpu: cpu.name, change: 'cleared' });
  for (const task of cpu.tasks) reportLost(sys, cpu, task, unfinishedRequests(cpu, task));
  const engaged = cpu.ports.filter(
    ({ lines, unit }) => lines !== 0 || operationIn(cpu, cpu.tables.controllers[unit]) !== 0,
  );
  cancelCopies(sys, cpu, `${cpu.name} was cleared`);
  noteClear(sys, cpu);
  noteProgramsCleared(cpu);

  cpu.held = [];
  cpu.fault = null;
  cpu.lastAddress = 0;
  cpu.backlogs = [];
  cpu.issued = [];
  for (const device of cpu.devices) device.working = false;
  cpu.tables = buildTables(cpu, spec);
  buildTasks(cpu, spec.cpus[cpu.index]);
  keepUfts(cpu);

  for (const port of cpu.ports) {
    const { lines, stuckOn, stuckOff, garbles } = port;
    Object.assign(port, newPort(port), { lines, stuckOn, stuckOff, garbles });
  }
  for (const port of engaged) select(sys, cpu, port, 0, 'clear');
  noteLinesAfterClear(sys, cpu);
}

const panelBurst = new Burst();

/** The panel's STEP: one instruction on a halted CPU. It takes no virtual time. */
export function singleInstruction(sys: SiteSystem, cpu: SiteCpu): void {
  const task = cpu.tasks[cpu.current];
  if (!task || cpu.state !== 'halted') return;
  const { nextInstructionNs } = cpu;
  panelBurst.pc = task.pc;
  runBurst(panelBurst, cpu.core, task.registers, cpu.switches, 1);
  task.pc = panelBurst.pc;
  if (panelBurst.trapped) linkTrap(sys, cpu);
  cpu.nextInstructionNs = nextInstructionNs;
}
