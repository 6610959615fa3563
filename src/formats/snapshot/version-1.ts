// Version 1 of a snapshot's content, and the step from it to version 2. It was the emulator's state as it lay in
// memory, so it repeats much that follows from the deck, and those parts must agree with it.
import { isDeepStrictEqual } from 'node:util';
import type { z as Zod } from 'zod';
import { zod } from '../../base/zod.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { buildTables } from '../../link/generate.js';
import { commonParts, insistThat, validated } from './parts.js';
import { type ActionName, type Saved, type SavedAction, type SavedInput, specOf } from './version-2.js';

/** The kind of an action, by its low four bits. The next four are its CPU, and the rest its unit. */
const ACTIONS: ActionName[] = ['pass', 'word', 'dmp', 'device', 'wake', 'lkt', 'start', 'slice'];

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is the schema itself
function schema() {
  const { z } = zod();
  const { count, program, ticket, items, counters, cable, medium, device, port, task, copy, cpu } =
    commonParts();
  const roll = <T>(list: Zod.ZodType<T[]>): Zod.ZodType<T[]> =>
    z
      .object({ chunks: z.array(list), tail: list })
      .transform(({ chunks, tail }) => [...chunks, tail].flat(1) as T[]);
  return z.object({
    selected: count,
    state: counters.extend({
      spec: z.looseObject({
        file: z.string(),
        folder: z.string(),
        text: z.string(),
        cpus: z.array(z.looseObject({ tasks: z.array(z.looseObject({ program: program.nullable() })) })),
      }),
      /** An action and then its time, over and over, latest first. */
      clock: z.object({ nowNs: count, pending: z.array(count) }),
      cables: z.array(cable.loose()),
      cpus: z.array(
        cpu.extend({
          index: count,
          max: z.boolean(),
          lkt: z.int(),
          tables: z.unknown(),
          held: z.array(z.object({ t: count, action: count })),
          ports: z.array(port.loose()),
          devices: z.array(
            device.extend({
              name: z.string(),
              kind: z.string(),
              medium: medium.extend({ items: roll(items) }),
            }),
          ),
          tasks: z.array(task.extend({ index: count })),
          /** By task. Those before `next` have been issued. */
          backlogs: z.array(z.object({ tickets: roll(z.array(ticket)), next: count })),
          copies: z.array(copy),
        }),
      ),
    }),
  });
}

type Version1 = Zod.output<ReturnType<typeof schema>>;

function deckOf({ file, folder, text, cpus }: Version1['state']['spec']): Saved['deck'] {
  return {
    file,
    folder,
    text,
    programs: cpus.flatMap(({ tasks }) => tasks.flatMap(({ program }) => program ?? [])),
  };
}

function includes(whole: object | undefined, part: object): boolean {
  return isDeepStrictEqual({ ...whole, ...part }, whole);
}

export function readVersion1(content: unknown): Version1 {
  const saved = validated(schema, content);
  const { spec: said, cpus, cables } = saved.state;
  const spec = specOf(deckOf(said));
  const agrees =
    isDeepStrictEqual(said, spec) &&
    spec.cables.every((cable, at) => includes(cables[at], cable)) &&
    spec.cpus.every(({ max, wiring, devices }, index) => {
      const cpu = cpus[index];
      const tables = buildTables({ index, core: new Uint16Array(CORE_WORDS), free: [] }, spec);
      return (
        includes(cpu, { index, max, tables, lkt: max && wiring.length > 0 ? 1 : -1 }) &&
        wiring.every((port, unit) => includes(cpu.ports[unit], port)) &&
        devices.every(({ name, kind }, unit) => includes(cpu.devices[unit], { name, kind })) &&
        cpu.tasks.every((task, at) => task.index === at) &&
        cpu.backlogs.every(({ tickets, next }, at) => cpu.tasks[at] && next <= tickets.length)
      );
    });
  insistThat(agrees, 'it is not the site of its deck');
  return saved;
}

function actionOf1(action: number, inNs: number): SavedAction {
  return { kind: ACTIONS[action & 15], cpu: (action >> 4) & 15, unit: Math.floor(action / 256), inNs };
}

/** Fields that version 2 has no place for are dropped when it is read. */
export function toVersion2({ selected, state }: Version1): SavedInput {
  const { nowNs, pending } = state.clock;
  const actions: SavedAction[] = [];
  for (let at = pending.length; at > 0; at -= 2)
    actions.push(actionOf1(pending[at - 2], pending[at - 1] - nowNs));
  return {
    ...state,
    deck: deckOf(state.spec),
    selected,
    nowNs,
    actions,
    cpus: state.cpus.map((cpu) => ({
      ...cpu,
      held: cpu.held.map(({ action, t }) => actionOf1(action, t)),
      tasks: cpu.tasks.map((task, at) => ({
        ...task,
        backlog: cpu.backlogs[at]?.tickets.slice(cpu.backlogs[at].next) ?? [],
      })),
    })),
  };
}
