// Everything that an operator can do to a site, as plain data. Inputs are checked before they get here; a
// journal of them, replayed from a checkpoint, gives the same state again.
import type { Bytes } from '../base/bytes.js';
import { forkRoll } from '../base/roll.js';
import { alterLines, farPort, serviceInterrupt, setPlugged } from '../hardware/cable.js';
import { writeWords } from '../hardware/core.js';
import { FAILED, type Medium } from '../hardware/devices/device.js';
import { scratchMedium } from '../hardware/devices/kinds.js';
import type { DeviceEvent } from '../hardware/events.js';
import {
  addGarble,
  hasStuckLine,
  mendPort,
  setFailing,
  stickLine,
  type StuckLine,
} from '../hardware/malfunctions.js';
import type { Port } from '../hardware/port.js';
import { fromCan } from '../hardware/words.js';
import { nameArray, removeArrays } from '../link/arrays.js';
import { startLkt } from '../link/lkt.js';
import { systemSymbols } from '../link/symbols.js';
import { findTask, OP } from '../max/cpu.js';
import { startDevice, stopDevice } from '../max/driver.js';
import { type Load, loadProgram, startProgram } from '../max/loader.js';
import { define } from '../max/name-list.js';
import { abortTask, announce, reportLost } from '../max/tasks.js';
import { cancelCopies, startCopy } from './copy.js';
import { isStalled, noteDepositInTables, noteStuckLines } from './mishaps.js';
import { dropBacklog, submit, waitingIn } from './requests.js';
import { deviceAtEnd, routesOfProgram } from './routing.js';
import type { CopySpec, Request, SiteCpu, SiteSystem } from './state.js';
import { halt, lookAgain, masterClear, run, singleInstruction } from './switches.js';
import { buildUft, type UftSettings } from './ufts.js';
import { noteDisturbance, type Relief, relieve, watchedPrograms } from './watchdogs.js';
import { knownProgram, noteAssignment, noteName, noteStart, retireOthers, setWatchdog } from './work.js';

type OnCpu = { cpu: number } & (
  | { do: 'request'; request: Request }
  | { do: 'uft'; name: string; settings: UftSettings }
  | { do: 'deposit'; address: number; words: readonly number[] }
  | { do: 'name'; name: number; address: number }
  | { do: 'unname'; task: number; name: number }
  | { do: 'assign'; task: number; file: number; device: number }
  | { do: 'abort' | 'start'; task: number }
  | { do: 'load'; load: Load; watchdogNs?: number }
  /** Null to take it away. */
  | { do: 'watchdog'; task: string; timeNs: number | null }
  | { do: 'dismiss'; task: string }
  | { do: 'switches'; word: number }
  | { do: 'register'; register: number | 'pc'; word: number }
  | { do: 'single'; count: number }
  | { do: 'clear' | 'run' | 'halt' }
  | { do: 'online' | 'offline'; unit: number }
  | { do: 'stick'; unit: number; line: number; on: boolean }
  | { do: 'garble'; unit: number; word: number; mask: number }
  | { do: 'fail'; unit: number; every: number }
  | { do: 'repair'; part: 'controller' | 'device'; unit: number }
  /** Null for scratch media. */
  | { do: 'mount'; unit: number; medium: Medium | null }
  | { do: 'copy'; spec: CopySpec }
  | { do: 'cancel' }
  | { do: 'type'; unit: number; text: Bytes }
);

export type Input = (OnCpu | { do: 'plug' | 'unplug'; cable: number }) & {
  /** What it means for each watched program, in the order of `watchedPrograms`. Only diagnosis can tell. */
  reliefs?: readonly Relief[];
};

/** The programs that it was failing are no longer said to fail, although they may not have tried it again. */
function repairDevice({ state }: SiteSystem, owner: SiteCpu, unit: number): void {
  setFailing(owner.devices[unit], 0);
  for (const cpu of state.cpus)
    for (const known of cpu.work.programs)
      known.errors = known.errors.filter(({ file, status }) => {
        const at = deviceAtEnd(state, routesOfProgram(state, cpu, known, [file])[0]);
        return status !== FAILED.status || at?.cpu !== owner.index || at.unit !== unit;
      });
}

function deviceChanged(sys: SiteSystem, cpu: SiteCpu, unit: number, change: DeviceEvent['change']): void {
  sys.emit({ t: sys.clock.nowNs, type: 'device', cpu: cpu.name, device: cpu.devices[unit].name, change });
  startDevice(sys, cpu, unit);
}

/** Ruling 10: an offline device holds its queue. */
function setOnline(sys: SiteSystem, cpu: SiteCpu, unit: number, online: boolean): void {
  if (cpu.devices[unit].online === online) return;
  cpu.devices[unit].online = online;
  stopDevice(sys, cpu, unit);
  deviceChanged(sys, cpu, unit, online ? 'online' : 'offline');
}

function mount(sys: SiteSystem, cpu: SiteCpu, unit: number, medium: Medium | null): void {
  const device = cpu.devices[unit];
  stopDevice(sys, cpu, unit);
  // A copy, because the journal keeps the input.
  device.medium = medium ? { ...medium, items: forkRoll(medium.items) } : scratchMedium(device.kind);
  if (medium) sys.state.attachments = medium.attachment;
  deviceChanged(sys, cpu, unit, medium ? 'attached' : 'detached');
}

function stick(sys: SiteSystem, cpu: SiteCpu, port: Port, line: StuckLine): void {
  const wasStalled = isStalled(sys, cpu, port);
  alterLines(sys, port, () => stickLine(port, line));
  noteStuckLines(sys, cpu, port, wasStalled);
}

/**
 * Ruling 22: the far handler may have missed a change of the lines, so it is interrupted even if they look the same.
 */
function repairController(sys: SiteSystem, cpu: SiteCpu, port: Port): void {
  if (!hasStuckLine(port)) return mendPort(port);
  const wasStalled = isStalled(sys, cpu, port);
  alterLines(sys, port, () => mendPort(port));
  noteStuckLines(sys, cpu, port, wasStalled);
  if (sys.cables[port.cable].plugged) serviceInterrupt(sys, sys.cpus[port.farCpu], farPort(sys, port));
}

function deposit(sys: SiteSystem, cpu: SiteCpu, address: number, words: readonly number[]): void {
  writeWords(cpu.core, address, words);
  cpu.lastAddress = address;
  if (address < cpu.tables.end) noteDepositInTables(cpu);
  // Ruling 1: so that mending a PDT takes effect, though nothing else would interrupt a hung handler.
  if (address < cpu.tables.end && cpu.state === 'running') lookAgain(sys, cpu);
}

function abort(sys: SiteSystem, cpu: SiteCpu, index: number): void {
  reportLost(sys, cpu, cpu.tasks[index], waitingIn(cpu.backlogs[index]));
  dropBacklog(cpu, index);
  if (index === OP) cancelCopies(sys, cpu, 'OP was aborted');
  abortTask(sys, cpu, cpu.tasks[index]);
}

function start(sys: SiteSystem, cpu: SiteCpu, index: number): void {
  const task = cpu.tasks[index];
  if (task.program) {
    retireOthers(cpu);
    startProgram(sys, cpu, task);
    return noteStart(cpu, task, knownProgram(cpu, task.name)?.loaded ?? false, sys.clock.nowNs);
  }
  task.reason = '';
  if (index === cpu.lkt) startLkt(cpu);
  else task.state = 'idle';
  announce(sys, cpu, task, 'started');
}

function load(sys: SiteSystem, cpu: SiteCpu, loading: Load, watchdogNs?: number): void {
  const { nowNs } = sys.clock;
  retireOthers(cpu);
  noteStart(cpu, loadProgram(sys, cpu, loading, systemSymbols(cpu)), true, nowNs);
  if (watchdogNs !== undefined) setWatchdog(cpu, loading.task, watchdogNs, nowNs);
}

function dismiss(sys: SiteSystem, cpu: SiteCpu, name: string): void {
  const [known, task] = [knownProgram(cpu, name), findTask(cpu, name)];
  if (!known) return;
  const running = known.status === 'running' || (task?.boots && !known.loaded);
  Object.assign(known, { status: 'retired', errors: [], watchdog: null, original: null });
  if (task && running) abort(sys, cpu, task.index);
}

export function applyInput(sys: SiteSystem, input: Input): void {
  const { reliefs } = input;
  if (reliefs)
    watchedPrograms(sys).forEach(({ known }, at) => relieve(known.watchdog, reliefs[at], sys.clock.nowNs));
  if (input.do !== 'request' && input.do !== 'watchdog') noteDisturbance(sys, sys.clock.nowNs);
  if ('cable' in input) return setPlugged(sys, sys.cables[input.cable], input.do === 'plug');
  const cpu = sys.cpus[input.cpu];
  switch (input.do) {
    case 'request':
      return void submit(sys, cpu, input.request, 'operator');
    case 'uft':
      return buildUft(cpu, input.name, input.settings);
    case 'deposit':
      return deposit(sys, cpu, input.address, input.words);
    case 'name':
      nameArray(sys, cpu, input.name, input.address);
      return noteName(cpu, fromCan(input.name), input.address, 'OP');
    case 'unname':
      return removeArrays(sys, cpu, cpu.tasks[input.task], input.name);
    case 'assign':
      noteAssignment(cpu, cpu.tasks[input.task], input.file, input.device);
      return define(cpu.core, cpu.tasks[input.task].assignments, input.file, input.device);
    case 'abort':
      return abort(sys, cpu, input.task);
    case 'start':
      return start(sys, cpu, input.task);
    case 'load':
      return load(sys, cpu, input.load, input.watchdogNs);
    case 'watchdog':
      return setWatchdog(cpu, input.task, input.timeNs, sys.clock.nowNs);
    case 'dismiss':
      return dismiss(sys, cpu, input.task);
    case 'switches':
      cpu.switches = input.word;
      return;
    case 'register':
      if (input.register === 'pc') cpu.tasks[cpu.shown].pc = input.word;
      else cpu.tasks[cpu.shown].registers[input.register] = input.word;
      return;
    case 'single':
      halt(sys, cpu);
      for (let done = 0; done < input.count; done++) singleInstruction(sys, cpu);
      return;
    case 'clear':
      return masterClear(sys, cpu);
    case 'run':
      return run(sys, cpu);
    case 'halt':
      return halt(sys, cpu);
    case 'online':
    case 'offline':
      return setOnline(sys, cpu, input.unit, input.do === 'online');
    case 'stick':
      return stick(sys, cpu, cpu.ports[input.unit], input);
    case 'garble':
      return addGarble(cpu.ports[input.unit], input);
    case 'fail':
      return setFailing(cpu.devices[input.unit], input.every);
    case 'repair':
      if (input.part === 'device') return repairDevice(sys, cpu, input.unit);
      return repairController(sys, cpu, cpu.ports[input.unit]);
    case 'mount':
      return mount(sys, cpu, input.unit, input.medium);
    case 'copy':
      return startCopy(sys, cpu, input.spec);
    case 'cancel':
      return cancelCopies(sys, cpu, 'cancelled');
    case 'type':
      cpu.devices[input.unit].typed.push(input.text);
      return deviceChanged(sys, cpu, input.unit, 'typed');
  }
}
