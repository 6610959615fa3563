// Between the state and a snapshot's content. Each part lists the fields that it saves, so the state may change its
// shape without changing the format.
import { itemsFrom, newRoll } from '../base/roll.js';
import { type Opened, openSnapshot, readingContent, sealSnapshot } from '../formats/snapshot/envelope.js';
import { type ActionName, type SavedAction, specOf } from '../formats/snapshot/version-2.js';
import type { Saved, SavedCpu } from '../formats/snapshot/version-3.js';
import { readAnyVersion, SNAPSHOT_VERSION } from '../formats/snapshot/versions.js';
import {
  actionOf,
  cpuOfAction,
  Due,
  enqueue,
  kindOfAction,
  newClock,
  pendingActions,
  type Timed,
  unitOfAction,
} from '../hardware/clock.js';
import type { CpuSpec } from '../link/spec.js';
import { inferRecords } from './records.js';
import { newState, type SiteCpu, type SiteState } from './state.js';
import { inferWork } from './work.js';

export interface Snapshot {
  state: SiteState;
  /** The CPU that commands were addressing. */
  selected: number;
}

const ACTIONS: Record<ActionName, Due> = {
  pass: Due.Pass,
  word: Due.Word,
  dmp: Due.Dmp,
  device: Due.Device,
  wake: Due.Wake,
  lkt: Due.Lkt,
  start: Due.Start,
  slice: Due.Slice,
};
const COUNTERS = ['steps', 'moments', 'events', 'tickets', 'attachments', 'lost'] as const;

function pick<T, Key extends keyof T>(from: T, ...keys: Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<T, Key>;
}

function saveAction({ action, t }: Timed, nowNs = 0): SavedAction {
  const kind = (Object.keys(ACTIONS) as ActionName[]).find((name) => ACTIONS[name] === kindOfAction(action));
  return { kind: kind as ActionName, cpu: cpuOfAction(action), unit: unitOfAction(action), inNs: t - nowNs };
}

function reviveAction({ kind, cpu, unit, inNs }: SavedAction): Timed {
  return { t: inNs, action: actionOf(ACTIONS[kind], cpu, unit) };
}

function saveCpu(cpu: SiteCpu): SavedCpu {
  return {
    ...pick(cpu, 'name', 'state', 'fault', 'core', 'switches', 'lastAddress'),
    ...pick(cpu, 'free', 'current', 'shown', 'nextInstructionNs', 'slicing'),
    ...pick(cpu, 'issued', 'finished', 'ufts', 'copies', 'work'),
    orphanSlots: cpu.records.links.map(({ orphans }) => orphans),
    stale: cpu.records.stale,
    records: {
      ...pick(cpu.records, 'open', 'leftBusy', 'cleared', 'spoiled', 'garbledRequest'),
      links: cpu.records.links.map((link) => pick(link, 'stranded', 'farCleared', 'outOfStep')),
    },
    held: cpu.held.map((timed) => saveAction(timed)),
    ports: cpu.ports.map((port) => ({
      ...pick(port, 'lines', 'latched', 'sampled', 'interrupted'),
      ...pick(port, 'register', 'sent', 'listening', 'refused', 'dmp', 'dmpAddress', 'dmpBytes'),
      ...pick(port, 'stuckOn', 'stuckOff', 'garbles'),
    })),
    devices: cpu.devices.map((device) => ({
      ...pick(device, 'online', 'working', 'typed', 'failsEvery', 'sinceFailure', 'errors'),
      medium: {
        ...pick(device.medium, 'at', 'position', 'offset', 'locked', 'label', 'attachment'),
        items: [...itemsFrom(device.medium.items)],
      },
    })),
    tasks: cpu.tasks.map((task) => {
      const backlog = cpu.backlogs[task.index];
      return {
        ...pick(
          task,
          'name',
          'state',
          'reason',
          'tcb',
          'assignments',
          'firstNode',
          'nodeCount',
          'awaitedUft',
        ),
        ...pick(task, 'program', 'body', 'bases', 'boots', 'turnLeftNs', 'pc', 'registers'),

        backlog: backlog ? [...itemsFrom(backlog.tickets, backlog.next)] : [],
      };
    }),
  };
}

/** Lays what was saved over a fresh CPU, and freezes again what checkpoints share. */
function reviveCpu(cpu: SiteCpu, spec: CpuSpec, saved: SavedCpu, nowNs: number): void {
  const { held, ports, devices, tasks, work, records, orphanSlots, stale, ...rest } = saved;
  Object.assign(cpu, rest);
  cpu.held = held.map(reviveAction);
  ports.forEach((port, unit) => Object.assign(cpu.ports[unit], port));
  devices.forEach(({ medium, ...device }, unit) =>
    Object.assign(cpu.devices[unit], device, {
      medium: { ...medium, items: newRoll(medium.items.map((item) => Object.freeze(item))) },
    }),
  );
  cpu.tasks = tasks.map(({ backlog, ...task }, index) => {
    cpu.backlogs.push({ tickets: newRoll(backlog), next: 0 });
    return { index, ...task, program: task.program && Object.freeze(task.program) };
  });
  const links = cpu.records.links.map((link, unit) => ({
    ...link,
    ...records?.links[unit],
    orphans: orphanSlots[unit],
  }));
  Object.assign(cpu.records, records, { links, stale });
  if (!records) inferRecords(cpu);
  if (work) cpu.work = work;
  else inferWork(cpu, spec, nowNs);
  for (const { program, original } of cpu.work.programs) {
    Object.freeze(program);
    Object.freeze(original?.program);
  }
}

function revive(saved: Saved): Snapshot {
  const state = Object.assign(newState(specOf(saved.deck)), pick(saved, ...COUNTERS));
  state.clock = newClock(saved.nowNs);
  for (const { t, action } of saved.actions.map(reviveAction)) enqueue(state.clock, t, action);
  saved.cables.forEach((cable, at) => Object.assign(state.cables[at], cable));
  saved.cpus.forEach((cpu, at) => reviveCpu(state.cpus[at], state.spec.cpus[at], cpu, saved.nowNs));
  return { state, selected: saved.selected };
}

export function writeSnapshot({ state, selected }: Snapshot): Buffer[] {
  const { spec, clock } = state;
  const programs = spec.cpus.flatMap(({ tasks }) => tasks.flatMap(({ program }) => program ?? []));
  const saved: Saved = {
    ...pick(state, ...COUNTERS),
    deck: { ...pick(spec, 'file', 'folder', 'text'), programs },
    selected,
    nowNs: clock.nowNs,
    actions: pendingActions(clock).map((timed) => saveAction(timed, clock.nowNs)),
    cables: state.cables.map((cable) => pick(cable, 'plugged', 'moving')),
    cpus: state.cpus.map(saveCpu),
  };
  return sealSnapshot(SNAPSHOT_VERSION, saved);
}

export function snapshotIn({ version, content }: Opened, file: string): Snapshot {
  return readingContent(file, () => revive(readAnyVersion(version, content)));
}

export function readSnapshot(bytes: Buffer, file: string): Snapshot {
  return snapshotIn(openSnapshot(bytes, file, SNAPSHOT_VERSION), file);
}
