// The parts of a snapshot that its versions have in common. A version that needs one changed makes its own.
import type { z as Zod } from 'zod';
import type { Bytes } from '../../base/bytes.js';
import { InputError } from '../../base/problem.js';
import { zod } from '../../base/zod.js';
import type { Item } from '../../hardware/devices/device.js';
import { isRecord } from '../json.js';

export function insistThat(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new InputError(otherwise);
}

/** To make a schema takes longer than to use it, so each is made once, when it is first needed. */
const schemas = new Map<() => Zod.ZodType, Zod.ZodType>();

/** Returns the content as the schema reads it, or throws an error that says where the first mistake is. */
export function validated<T>(makeSchema: () => Zod.ZodType<T>, content: unknown): T {
  const schema = (schemas.get(makeSchema) ?? makeSchema()) as Zod.ZodType<T>;
  schemas.set(makeSchema, schema);
  const { data, error } = schema.safeParse(content);
  if (error) throw new InputError(`${error.issues[0].path.map(String).join('.') || 'its body'} is wrong`);
  return data;
}

function isBytes(value: unknown): value is Bytes {
  return typeof value === 'string' && !/[^\0-\xff]/.test(value);
}

/** A medium may hold millions of items, which is too many to give to Zod one by one. */
function isItem(item: unknown): item is Item {
  if (!isRecord(item)) return isBytes(item);
  if (item.is === 'gap') return typeof item.words === 'number' && item.words === (item.words & 0x3ffffff);
  if (item.is === 'skipped') return isBytes(item.image);
  return item.is === 'mark' || (item.is === 'bad' && isBytes(item.data));
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is the schemas themselves
export function commonParts() {
  const { z } = zod();
  const count = z.int().min(0);
  const word = count.max(0xffff);
  /** -1 for none. */
  const wordOrNone = z.int().min(-1).max(0xffff);
  const words = (length: number): Zod.ZodType<Uint16Array> =>
    z.custom<Uint16Array>((value) => value instanceof Uint16Array && value.length === length);
  const bytes = z.custom<Bytes>(isBytes);
  const extent = z
    .object({ address: word, words: count.min(1) })
    .refine(({ address, words: length }) => address + length <= 0x10000);
  const relocatable = z.object({ offset: z.number(), bases: z.record(z.string(), z.int()) });
  const program = z
    .object({
      file: z.string(),
      words: z.array(word).min(1).max(0x10000).readonly(),
      relocations: z.array(relocatable.extend({ at: word })).readonly(),
      start: relocatable,
      symbols: z.record(z.string(), relocatable),
      externals: z.array(z.object({ name: z.string(), line: count, column: count })).readonly(),
    })
    .refine(({ relocations, words: { length } }) => relocations.every(({ at }) => at < length));
  const ticket = z.object({
    id: count,
    by: z.enum(['operator', 'copy']),
    task: count,
    rex: count.max(0xff),
    file: word,
    count: word,
    buffer: word.nullable(),
    text: bytes.nullable(),
    options: word,
    position: word,
  });
  return {
    count,
    word,
    program,
    ticket,
    items: z.custom<Item[]>((value) => Array.isArray(value) && value.every(isItem)),
    counters: z.object({ steps: count, moments: count, events: count, tickets: count, attachments: count }),
    cable: z.object({ plugged: z.boolean(), moving: z.boolean() }),
    medium: z.object({
      at: count,
      position: count,
      offset: count,
      locked: z.boolean(),
      label: z.string(),
      attachment: count,
    }),
    device: z.object({ online: z.boolean(), working: z.boolean(), typed: z.array(bytes) }),
    port: z.object({
      lines: count.max(15),
      latched: count.max(31),
      sampled: wordOrNone.max(31),
      interrupted: z.boolean(),
      register: wordOrNone,
      sent: z.array(word).length(8),
      listening: z.boolean(),
      dmp: z.enum(['off', 'in', 'out']),
      dmpAddress: word,
      dmpBytes: word,
    }),
    task: z.object({
      name: z.string().regex(/^[A-Z0-9$:.]{1,12}$/),
      state: z.enum(['idle', 'ready', 'waiting', 'sleeping', 'aborting', 'aborted', 'ended']),
      reason: z.string(),
      tcb: word,
      assignments: z.object({ address: word, capacity: word }),
      firstNode: word,
      nodeCount: word.min(1),
      awaitedUft: wordOrNone,
      program: program.nullable(),
      body: extent.nullable(),
      bases: z.record(z.string(), word),
      boots: z.boolean(),
      pc: word,
      registers: words(16),
    }),
    copy: z.object({
      id: count,
      from: word,
      to: word,
      all: z.boolean(),
      limit: word,
      fromDisk: z.boolean(),
      toDisk: z.boolean(),
      ticket: count,
      readAt: count,
      writeAt: count,
      records: count,
      marks: count,
    }),
    cpu: z.object({
      name: z.string(),
      state: z.enum(['running', 'halted', 'faulted']),
      fault: z.object({ name: z.string(), message: z.string() }).nullable(),
      core: words(0x10000),
      switches: word,
      lastAddress: word,
      free: z.array(extent),
      current: wordOrNone,
      shown: count,
      nextInstructionNs: count,
      slicing: z.boolean(),
      issued: z.array(z.object({ ticket, node: word, block: extent })),
      orphanSlots: z.array(word),
      stale: z.object({ port: count, node: word }).nullable(),
    }),
  };
}
