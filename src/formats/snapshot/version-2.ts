// Version 2 of a snapshot's content. It holds the deck as text, and nothing that follows from the deck: the same
// deck always gives the same wiring, and tables at the same addresses.
import type { z as Zod } from 'zod';
import { LIMITS } from '../../base/limits.js';
import { zod } from '../../base/zod.js';
import type { Item } from '../../hardware/devices/device.js';
import { DEVICE_KINDS } from '../../hardware/devices/kinds.js';
import { ORIGIN } from '../../hardware/program.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import type { CpuSpec, SiteSpec } from '../../link/spec.js';
import { parseSysgen } from '../sysgen.js';
import { commonParts, insistThat, validated } from './parts.js';

/** What each kind of clock action is called, and what its unit counts. */
const ACTION_UNITS = {
  pass: 'ports',
  word: 'ports',
  dmp: 'ports',
  device: 'devices',
  wake: 'tasks',
  lkt: 'tasks',
  start: 'tasks',
  slice: 'tasks',
} as const;
export type ActionName = keyof typeof ACTION_UNITS;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is the schema itself
export function schemaOfVersion2() {
  const { z } = zod();
  const { count, word, program, items, counters, cable, medium, device, port, task, copy, cpu, ...parts } =
    commonParts();
  const ticket = parts.ticket.extend({
    uft: z.object({ address: word, options: word.optional(), position: word.optional() }).optional(),
  });
  const action = z.object({
    kind: z.enum(Object.keys(ACTION_UNITS) as ActionName[]),
    cpu: count,
    unit: count,
    /** How long it has still to run. */
    inNs: count,
  });
  const name = z.string().regex(/^[ A-Z0-9$:.?]{0,12}$/);
  const work = z.object({
    programs: z.array(
      z.object({
        task: task.shape.name,
        program,
        priority: word,
        loaded: z.boolean(),
        status: z.enum(['running', 'aborted', 'crashed', 'cleared', 'retired']),
        reason: z.string(),
        files: z.array(name),
        errors: z.array(
          z.object({
            uft: word,
            times: count,
            service: word,
            file: name,
            options: word,
            status: word,
            refusal: z.string(),
          }),
        ),
      }),
    ),
    names: z.array(
      z.object({ array: name, within: name.nullable(), offset: word, by: name, removed: z.boolean() }),
    ),
    assignments: z.array(z.object({ task: name, file: name, device: name, was: name })),
  });
  const records = z.object({
    links: z.array(z.object({ stranded: word, farCleared: z.boolean() })),
    open: z.array(z.object({ node: word, uft: word, passedOver: count })),
    leftBusy: word.nullable(),
    cleared: z.boolean(),
  });
  return counters.extend({
    lost: count.default(0),
    /** The programs are those of its TASK cards, in their order. */
    deck: z.object({ file: z.string(), folder: z.string(), text: z.string(), programs: z.array(program) }),
    /** The CPU that commands were addressing. */
    selected: count,
    nowNs: count,
    /** In the order they will be taken. */
    actions: z.array(action),
    cables: z.array(cable),
    cpus: z.array(
      cpu.extend({
        /** Its actions, frozen while it is not running. */
        held: z.array(action),
        ports: z.array(
          port.extend({
            latched: count.max(63),
            sampled: z.int().min(-1).max(63),
            refused: z.boolean().default(false),
          }),
        ),
        devices: z.array(device.extend({ medium: medium.extend({ items }) })),
        tasks: z.array(
          task.extend({
            /** The operator's requests that wait for a node, oldest first. */
            backlog: z.array(ticket),
            turnLeftNs: count.nullable().default(null),
          }),
        ),
        issued: z.array(cpu.shape.issued.element.extend({ ticket })),
        finished: z
          .array(
            z.object({
              rex: word,
              from: word,
              uft: word,
              lasting: z.boolean(),
              words: z.array(word).length(6),
            }),
          )
          .default(() => []),
        ufts: z.array(z.object({ name, address: word })).default(() => []),
        copies: z.array(copy.extend({ buffer: word.nullable().default(null), skipped: count.default(0) })),
        /** Where these two are absent, they are made up from what the tables still show. */
        work: work.optional(),
        records: records.optional(),
      }),
    ),
  });
}

export type Saved = Zod.output<ReturnType<typeof schemaOfVersion2>>;
/** The same before it is read, when the fields that have defaults may be missing. */
export type SavedInput = Zod.input<ReturnType<typeof schemaOfVersion2>>;
type SavedCpu = Saved['cpus'][number];
export type SavedAction = Saved['actions'][number];

/** What the checks below read, which later versions have too. */
type CpuToCheck = Omit<SavedCpu, 'work'> & { work?: { programs: { task: string; status: string }[] } };
type SiteToCheck = Omit<Saved, 'cpus'> & { cpus: CpuToCheck[] };

export function specOf({ file, folder, text, programs }: Saved['deck']): SiteSpec {
  const unused = [...programs];
  const spec = parseSysgen({ file, lines: text.split('\n') }, () => {
    const program = unused.shift();
    insistThat(program, 'a TASK card has no program');
    return Object.freeze(program);
  });
  return { ...spec, folder };
}

function checkTasks(cpu: CpuToCheck, spec: CpuSpec): void {
  const { name, tasks, current, shown, issued } = cpu;
  const fixed = [
    'OP',
    ...(spec.max && spec.controllers.length > 0 ? ['LKT'] : []),
    ...spec.tasks.map((task) => task.name),
  ];
  insistThat(
    fixed.every((each, at) => tasks[at]?.name === each) &&
      new Set(tasks.map((task) => task.name)).size === tasks.length &&
      tasks.length <= LIMITS.tasksPerCpu,
    `${name}'s tasks are not those of its deck`,
  );
  insistThat(
    tasks[shown] && (current < 0 || tasks[current]?.program),
    `${name} is running a task that it does not have`,
  );
  insistThat(
    issued.every(({ ticket }) => tasks[ticket.task]) &&
      tasks.every(({ backlog }, at) => backlog.every(({ task }) => task === at)),
    `a request of ${name} has no task`,
  );
  insistThat(
    (cpu.work?.programs ?? []).every(
      (known) => known.status !== 'running' || tasks.some((task) => task.name === known.task && task.program),
    ),
    `${name} is said to be running a program that it does not have`,
  );
  for (const { name: task, program, body, bases } of tasks)
    insistThat(
      program ? body?.words === program.words.length && bases[ORIGIN] === body.address : !body,
      `the program of ${name}'s ${task} does not fit its place`,
    );
}

function checkCpu(cpu: CpuToCheck, spec: CpuSpec): void {
  const { name, ports, devices, orphanSlots, stale, state, fault } = cpu;
  const links = spec.controllers.length;
  insistThat(
    name === spec.name &&
      ports.length === links &&
      orphanSlots.length === links &&
      (cpu.records?.links.length ?? links) === links &&
      devices.length === spec.devices.length,
    `${spec.name} is not as its deck says`,
  );
  insistThat((state === 'faulted') === (fault !== null), `${name}'s fault does not match its state`);
  insistThat(!stale || ports[stale.port], `${name} has no such link`);
  devices.forEach(({ medium: { items, at } }, unit) => {
    const { format } = DEVICE_KINDS[spec.devices[unit].kind];
    const suits = (item: Item): boolean =>
      typeof item === 'string' || (format === 'paper' && item.is === 'mark');
    insistThat(
      (format === 'disk' || at <= items.length) && (format === 'tape' || items.every(suits)),
      `the medium in ${name}'s ${spec.devices[unit].name} does not suit it`,
    );
  });
  checkTasks(cpu, spec);
}

/** Refuses a snapshot whose parts do not fit together. Core is not checked, since a deposit can put nonsense there. */
export function checkSite(saved: SiteToCheck): void {
  const { cpus, cables, selected, actions, nowNs } = saved;
  const spec = specOf(saved.deck);
  insistThat(
    cpus.length === spec.cpus.length && cables.length === spec.cables.length,
    'it is not the site of its deck',
  );
  insistThat(cpus[selected], 'the selected CPU is not one of its own');
  cpus.forEach((cpu, index) => checkCpu(cpu, spec.cpus[index]));
  for (const { kind, cpu, unit } of [...actions, ...cpus.flatMap(({ held }) => held)])
    insistThat(
      cpus[cpu]?.[ACTION_UNITS[kind]][unit] && (kind !== 'lkt' || cpus[cpu].tasks[1]?.name === 'LKT'),
      'a clock action is for a part that the site does not have',
    );
  // The margin lets in a clock that has only just passed its limit.
  insistThat(nowNs <= 1.01 * CLOCK_LIMIT_NS, 'its clock is past the limit');
}

export function readVersion2(content: unknown): Saved {
  const saved = validated(schemaOfVersion2, content);
  checkSite(saved);
  return saved;
}
