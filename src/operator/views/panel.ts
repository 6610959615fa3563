// What a front panel and the device grid show, as plain data.
import { endsOf } from '../../hardware/cable.js';
import type { RunState } from '../../hardware/machine.js';
import { findTask, NOBODY } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import {
  type DeviceReport,
  type LinkReport,
  reportDevice,
  reportLink,
  reportTask,
  type TaskReport,
} from '../../site/report.js';
import type { DeviceAt } from '../../site/routing.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu } from '../../site/state.js';
import { isStopped } from '../../site/work.js';
import type { Seat } from '../seat/seat.js';
import type { Sight } from '../secrecy/sight.js';
import type { Session } from '../session/session.js';
import { nextInstruction, registerRows } from './processor.js';

export interface CpuName {
  index: number;
  name: string;
}

export interface PanelTask extends Omit<TaskReport, 'state'> {
  name: string;
  /** A program is `stopped` if a master clear has taken it away. */
  state: TaskReport['state'] | 'stopped';
  /** Its nodes that are in use. */
  out: number[];
  /** It ought to be running, and `start` would start it. */
  startable: boolean;
}

export interface PanelLink extends Pick<LinkReport, 'link' | 'lines' | 'word3'> {
  cable: ReturnType<Sight['cable']>;
  controller: string;
  far: CpuName;
}

export interface Panel extends CpuName {
  max: boolean;
  state: RunState;
  switches: number;
  tasks: PanelTask[];
  /** The programs that a master clear has taken away, which have no task until they are started again. */
  lostPrograms: PanelTask[];
  links: PanelLink[];
}

export interface ProcessorView {
  address: number;
  data: number;
  /** Absent while the CPU has no program. */
  program?: { instruction: string; registers: [low: string, high: string] };
}

export interface DeviceRow extends DeviceReport, DeviceAt {
  cpuName: string;
  name: string;
  attached: boolean;
  isFileUnwritable: boolean;
}

export function cpuNames({ quickState }: Site): CpuName[] {
  return quickState.cpus.map(({ index, name }) => ({ index, name }));
}

/** Each link, with the CPUs at its ends. */
export function linksWithEnds({ quickState: state }: Site): { name: string; ends: string[] }[] {
  return state.cables.map((cable) => ({
    name: cable.name,
    ends: endsOf(state, cable).map(([cpu]) => cpu.name),
  }));
}

/**
 * The transactions of the last whole second. While the clock waits for work, that second may be long past, so it is 0.
 */
export function linkRate({ site, counts }: Session, link: string): number {
  return site.pending ? counts.recent(link, 2)[0].transactions : 0;
}

export function panelOf({ session, sight }: Seat, index: number): Panel {
  const state = session.site.quickState;
  const cpu = state.cpus[index];
  const stopped = cpu.work.programs.filter(isStopped).map(({ task }) => task);
  return {
    index,
    name: cpu.name,
    max: cpu.max,
    state: cpu.state,
    switches: cpu.switches,
    tasks: cpu.tasks.map((task) => ({
      name: task.name,
      out: nodesOf(cpu, task).map(({ node }) => node),
      ...reportTask(cpu, task),
      startable:
        task.index === cpu.lkt
          ? task.state === 'aborted'
          : stopped.includes(task.name) && task.state !== 'aborting',
    })),
    lostPrograms: stopped
      .filter((name) => !findTask(cpu, name))
      .map((name) => ({
        name,
        state: 'stopped',
        out: [],
        nodes: { total: 0, free: 0 },
        backlog: 0,
        startable: true,
      })),
    links: cpu.ports.map(({ name, unit, farCpu }) => {
      const { link, lines, word3, plugged } = reportLink(state, cpu, unit);
      const far = { index: farCpu, name: state.cpus[farCpu].name };
      return { controller: name, far, link, lines, word3, cable: sight.cable(plugged) };
    }),
  };
}

/** The word last examined, until the site moves on; else the program counter; else the last word that I/O used. */
function lampAddress({ session, examined }: Seat, cpu: SiteCpu): number {
  if (
    examined?.cpu === cpu.index &&
    (cpu.state !== 'running' || examined.t === session.site.nowNs) &&
    examined.pc === cpu.tasks[cpu.shown].pc
  ) {
    return examined.address;
  }
  return cpu.current === NOBODY ? cpu.lastAddress : cpu.tasks[cpu.current].pc;
}

export function processorOf(seat: Seat, index: number): ProcessorView {
  const cpu = seat.session.site.state.cpus[index];
  const address = lampAddress(seat, cpu);
  return {
    address,
    data: cpu.core[address],
    program: cpu.tasks[cpu.shown].program
      ? { instruction: nextInstruction(cpu), registers: registerRows(cpu) }
      : undefined,
  };
}

export function deviceCount({ quickState }: Site): number {
  return quickState.cpus.reduce((count, { devices }) => count + devices.length, 0);
}

export function deviceRows({ site, media }: Session): DeviceRow[] {
  return site.quickState.cpus.flatMap((cpu) =>
    cpu.devices.map(({ name, medium }, unit) => {
      const report = reportDevice(cpu, unit);
      // The spread is not put first, because Node 20 then takes thirty times as long, and this is done for every frame.
      return {
        cpu: cpu.index,
        unit,
        cpuName: cpu.name,
        name,
        attached: medium.attachment !== 0,
        isFileUnwritable: media.whyUnwritable(medium) !== undefined,
        ...report,
        medium: media.describe(medium, report.medium),
      };
    }),
  );
}
