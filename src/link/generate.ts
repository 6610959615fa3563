// System generation: lays a CPU's tables out in core and fills them in. Master clear does it again, and the same
// deck always gives the same addresses.
import { toCan } from '../hardware/words.js';
import { NOBODY, OP } from '../max/cpu.js';
import { HIGH_CORE, reserve, systemCore } from '../max/heap.js';
import { placeCardPrograms } from '../max/loader.js';
import { listWords, type NameList, writeEntries } from '../max/name-list.js';
import { DEVICE_PDT_WORDS, LKT_PRIORITY, OP_NODES, OP_PRIORITY, PDT } from '../max/tables.js';
import { createTask } from '../max/tasks.js';
import { SPARE_ARRAYS } from './arrays.js';
import type { ControllerTables, LinkCpu, LinkTables } from './cpu.js';
import { lktAreaWords, startLkt } from './lkt.js';
import type { CpuSpec, SiteSpec } from './spec.js';
import { systemSymbols } from './symbols.js';
import { BUFFER_WORDS, LINK_PDT, LINK_PDT_WORDS, MASTER, SLOT_WORDS } from './tables.js';

type Bare = Pick<LinkCpu, 'index' | 'core' | 'free'>;

function zeroed(cpu: Bare, words: number, what: string): number {
  if (words === 0) return 0;
  const { address } = reserve(cpu.free, words, what);
  cpu.core.fill(0, address, address + words);
  return address;
}

function nameList(cpu: Bare, entries: [number, number][], spare: number): NameList {
  const capacity = entries.length + spare;
  const list = { address: zeroed(cpu, listWords(capacity), 'a name list'), capacity };
  writeEntries(cpu.core, list, entries);
  return list;
}

function buildController(cpu: Bare, site: SiteSpec, unit: number, pdt: number): ControllerTables {
  const { name, address, dmpChannels, master, slots } = site.cpus[cpu.index].controllers[unit];
  const { farCpu, farPort } = site.cpus[cpu.index].wiring[unit];
  const { core } = cpu;
  const workArea = zeroed(cpu, (slots + 1) * SLOT_WORDS, `controller ${name}`);
  const lktArea = zeroed(cpu, lktAreaWords(slots), `controller ${name}`);
  const pool = zeroed(cpu, slots * BUFFER_WORDS, `controller ${name}`);
  core[pdt + LINK_PDT.name] = toCan(name);
  core[pdt + LINK_PDT.address] = address;
  core[pdt + LINK_PDT.credit] = site.cpus[farCpu].controllers[farPort].slots;
  core[pdt + LINK_PDT.parameters] = core[pdt + LINK_PDT.workArea] = workArea;
  core[pdt + LINK_PDT.pool] = pool;
  core[pdt + LINK_PDT.dmpChannels] = (dmpChannels[0] << 8) | dmpChannels[1];
  core[pdt + LINK_PDT.flags] = master ? MASTER : 0;
  return { pdt, workArea, slots, pool, lktArea };
}

/** What the logical device table holds. A controller is in it too, for LKT's acknowledgements (ruling 15). */
export function logicalDevicesOf(
  spec: CpuSpec,
  { devicePdts, linkPdts }: Pick<LinkTables, 'devicePdts' | 'linkPdts'>,
): [number, number][] {
  const pdtOf = (controller: string): number =>
    linkPdts[spec.controllers.findIndex(({ name }) => name === controller)];
  if (!spec.max) return [];
  return [
    ...spec.devices.map(({ name }, unit): [number, number] => [toCan(name), devicePdts[unit]]),
    ...spec.remotes.map(({ name, controller }): [number, number] => [toCan(name), pdtOf(controller)]),
    ...spec.controllers.map(({ name }): [number, number] => [toCan(name), pdtOf(name)]),
  ];
}

/** Starts the free list afresh. The arrays keep their contents. */
export function buildTables(cpu: Bare, site: SiteSpec): LinkTables {
  const spec = site.cpus[cpu.index];
  cpu.free = systemCore();
  const arrays = spec.arrays.map(({ name, words }) => ({
    name,
    ...reserve(cpu.free, words, `array ${name}`, HIGH_CORE),
  }));
  const linkPdts = spec.controllers.map(({ name }) => zeroed(cpu, LINK_PDT_WORDS, `controller ${name}`));
  const devicePdts = spec.devices.map(({ name }) => {
    const pdt = zeroed(cpu, DEVICE_PDT_WORDS, `device ${name}`);
    cpu.core[pdt + PDT.name] = toCan(name);
    return pdt;
  });
  const [lBusy, lTabPointer, linkEntry] = ['L$BUSY', 'L$TAB', 'LINK'].map((what) => zeroed(cpu, 1, what));

  const logicalDevices = nameList(cpu, logicalDevicesOf(spec, { devicePdts, linkPdts }), 0);
  const arrayList = nameList(
    cpu,
    arrays.map(({ name, address }) => [toCan(name), address]),
    SPARE_ARRAYS,
  );
  const end = arrayList.address + listWords(arrayList.capacity);
  const controllers = linkPdts.map((pdt, unit) => buildController(cpu, site, unit, pdt));
  const { adrex } = spec;
  return Object.freeze({
    lBusy,
    logicalDevices,
    devicePdts,
    linkPdts,
    controllers,
    arrayList,
    arrays,
    adrex,
    linkEntry,
    lTabPointer,
    end,
  });
}

export function buildTasks(cpu: LinkCpu, spec: CpuSpec): void {
  const create = (name: string, priority: number, nodes: number): number => {
    const assignments = spec.assignments
      .filter(({ task }) => task === name)
      .map(({ file, device }): [number, number] => [toCan(file), toCan(device)]);
    return createTask(cpu, { name, priority, nodes, assignments }).index;
  };
  cpu.tasks = [];
  cpu.current = cpu.lkt = NOBODY;
  cpu.shown = OP;
  cpu.slicing = false;
  create('OP', OP_PRIORITY, OP_NODES);
  if (spec.max && spec.controllers.length > 0) {
    // A slot needs one node at a time: first for its I/O, then for its acknowledgement.
    cpu.lkt = create(
      'LKT',
      LKT_PRIORITY,
      spec.controllers.reduce((sum, { slots }) => sum + slots, 0),
    );
    startLkt(cpu);
  }
  for (const { name, priority, nodes } of spec.tasks) create(name, priority, nodes);
  placeCardPrograms(cpu, spec.tasks, systemSymbols(cpu));
}
