// The whole state of a site. It is plain data with no closures, so one mechanism serves checkpoints, snapshots
// and sweeps. Frozen parts never change, and copies share them.
import type { Bytes } from '../base/bytes.js';
import type { Roll } from '../base/roll.js';
import { type Clock, newClock } from '../hardware/clock.js';
import { newCore } from '../hardware/core.js';
import { newDevice } from '../hardware/devices/kinds.js';
import { type Cable, newPort } from '../hardware/port.js';
import type { LinkSystem } from '../link/cpu.js';
import { buildTables, buildTasks } from '../link/generate.js';
import { lktHasWork } from '../link/lkt.js';
import type { SiteSpec } from '../link/spec.js';
import { NOBODY, OP } from '../max/cpu.js';
import type { Extent } from '../max/heap.js';
import { bootPrograms } from '../max/loader.js';
import type { SiteEvent } from './events.js';
import { type CpuWithRecords, newRecords } from './records.js';
import { type CpuWithWork, noteBoot, setWatchdog } from './work.js';

/** An I/O request that the operator has entered. */
export interface Request {
  task: number;
  rex: number;
  /** CAN. */
  file: number;
  count: number;
  /** Null to be given one. */
  buffer: number | null;
  /** What to put in the buffer first. */
  text: Bytes | null;
  /** UFT words 3 and 4. */
  options: number;
  position: number;
  /**
   * A UFT to use in place of a fresh one, and what to store in it first. The rest is read from it when the request
   * goes.
   */
  uft?: { address: number; options?: number; position?: number };
}

/** A request with the number that it was given when it was entered. */
export interface Ticket extends Request {
  id: number;
  by: 'operator' | 'copy';
}

/** A request that has been given a node and its core, and has not yet ended. */
export interface Issued {
  ticket: Ticket;
  node: number;
  /** Room for a UFT comes first, then without MAX for its node, then its buffer. */
  block: Extent;
}

/** A request of the operator's that has ended. */
export interface Finished {
  rex: number;
  /** UFT word 4 when it began. */
  from: number;
  uft: number;
  /** Whether the UFT outlives the request. */
  lasting: boolean;
  /** The UFT as it was left. */
  words: number[];
}

/** One task's requests that still wait for a node, for buffer space or for a busy UFT. */
export interface Backlog {
  tickets: Roll<Ticket>;
  next: number;
}

export interface CopySpec {
  /** CAN file names. */
  from: number;
  to: number;
  all: boolean;
  /** The longest record that it can carry. */
  limit: number;
  /** A disk keeps no position of its own, so the copy must. */
  fromDisk: boolean;
  toDisk: boolean;
  /** The core that records pass through. Null to be given some for each request. */
  buffer: number | null;
}

export interface Copy extends CopySpec {
  id: number;
  /** Its request that is now open. */
  ticket: number;
  readAt: number;
  writeAt: number;
  records: number;
  marks: number;
  /** Bad records with no data, which are left out. */
  skipped: number;
}

export interface SiteCpu extends CpuWithRecords, CpuWithWork {
  /** By task. */
  backlogs: Backlog[];
  issued: Issued[];
  /** The last few, oldest first. A copy's are not among them. */
  finished: Finished[];
  copies: Copy[];
}

export interface SiteState {
  spec: SiteSpec;
  clock: Clock;
  cpus: SiteCpu[];
  cables: Cable[];
  /** Clock actions taken, those of them that logged something, and events logged. */
  steps: number;
  moments: number;
  events: number;
  /** How many requests the operator has entered, and how many files have been attached. */
  tickets: number;
  attachments: number;
  /**
   * How many requests have been thrown away, or given another's result. LKT's stand for other CPUs', and are not
   * counted.
   */
  lost: number;
}

export interface SiteSystem extends LinkSystem<SiteCpu> {
  emit(event: SiteEvent): void;
  state: SiteState;
}

/** What can be looked at without acting on it. */
export type SiteParts = Pick<SiteState, 'clock' | 'cpus' | 'cables'>;

export function newCpu(site: SiteSpec, index: number): SiteCpu {
  const spec = site.cpus[index];
  const bare = { index, core: newCore(), free: [] };
  const tables = buildTables(bare, site);
  const cpu: SiteCpu = {
    index,
    name: spec.name,
    max: spec.max,
    state: 'running',
    fault: null,
    core: bare.core,
    switches: 0,
    lastAddress: 0,
    held: [],
    ports: spec.wiring.map(newPort),
    devices: spec.devices.map(({ name, kind }) => newDevice(name, kind)),
    tables,
    free: bare.free,
    tasks: [],
    lkt: NOBODY,
    current: NOBODY,
    shown: OP,
    nextInstructionNs: 0,
    slicing: false,
    backlogs: [],
    issued: [],
    finished: [],
    ufts: [],
    copies: [],
    records: newRecords(spec.wiring.length),
    work: { programs: [], names: [], assignments: [] },
  };
  buildTasks(cpu, spec);

  return cpu;
}

export function newState(spec: SiteSpec): SiteState {
  const state = {
    spec: Object.freeze(spec),
    clock: newClock(),
    cpus: spec.cpus.map((_, index) => newCpu(spec, index)),
    cables: spec.cables.map(({ name, cpu, port }) => ({ name, cpu, port, plugged: true, moving: false })),
    steps: 0,
    moments: 0,
    events: 0,
    tickets: 0,
    attachments: 0,
    lost: 0,
  };
  // Starting programs can neither queue I/O nor, before anyone is watching, be logged.
  for (const cpu of state.cpus) {
    noteBoot(cpu, 0);
    for (const { name, watchdogNs } of spec.cpus[cpu.index].tasks)
      setWatchdog(cpu, name, watchdogNs ?? null, 0);
  }
  for (const cpu of state.cpus) bootPrograms({ ...state, emit() {}, queueOnLink() {}, lktHasWork }, cpu);
  return state;
}
