// Version 3 of a snapshot's content. To version 2 it adds what each program has written, its watchdog, and the
// program that the watchdog was set for if that has been replaced. It also adds the malfunctions of ports and
// devices, and the record of what they have done.
import type { z as Zod } from 'zod';
import { zod } from '../../base/zod.js';
import { commonParts, validated } from './parts.js';
import { checkSite, type Saved as Version2, schemaOfVersion2 } from './version-2.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is the schema itself
function schema() {
  const { z } = zod();
  const { count, word } = commonParts();
  const site = schemaOfVersion2();
  const cpu = site.shape.cpus.element;
  const work = cpu.shape.work.unwrap();
  const program = work.shape.programs.element;
  const watchedProgram = program.extend({
    status: z.enum([...program.shape.status.options, 'exited']),
    written: program.shape.files,
    output: z.object({
      writes: count,
      lastNs: count.nullable(),
      startedNs: count,
      longestGapNs: count,
      disturbed: z.boolean().default(false),
    }),
    watchdog: z
      .object({ timeNs: count.min(1), fromNs: count, unexplainedNs: count, countedNs: count, chances: count })
      .nullable(),
    original: program.pick({ program: true, priority: true }).nullable().default(null),
  });
  const lines = count.max(15).default(0);
  const garble = z.object({ word: word.min(1), mask: word.min(1) });
  const port = cpu.shape.ports.element.extend({
    stuckOn: lines,
    stuckOff: lines,
    garbles: z.array(garble).default(() => []),
  });
  const device = cpu.shape.devices.element.extend({
    failsEvery: word.default(0),
    sinceFailure: word.default(0),
    errors: count.default(0),
  });
  const name = z.string().regex(/^[A-Z0-9$:._-]{1,32}$/);
  const mishap = z.object({
    cpu: name,
    controller: name,
    is: z.enum(['line on', 'line off', 'word']),
    number: word,
    landedAt: word.optional(),
  });
  const earlierRecords = cpu.shape.records.unwrap();
  const records = earlierRecords.extend({
    links: z.array(earlierRecords.shape.links.element.extend({ outOfStep: mishap.nullable().default(null) })),
    spoiled: mishap.nullable().default(null),
    garbledRequest: z.object({ uft: word, mishap }).nullable().default(null),
  });
  return site.extend({
    cpus: z.array(
      cpu.extend({
        ports: z.array(port),
        devices: z.array(device),
        records: records.optional(),
        work: work.extend({ programs: z.array(watchedProgram) }).optional(),
      }),
    ),
  });
}

export type Saved = Zod.output<ReturnType<typeof schema>>;
export type SavedCpu = Saved['cpus'][number];

/** No program has a watchdog, and its writes are counted from the time of the snapshot. */
export function toVersion3(older: Version2): Zod.input<ReturnType<typeof schema>> {
  const output = { writes: 0, lastNs: null, startedNs: older.nowNs, longestGapNs: 0 };
  const cpus = older.cpus.map(({ work, ...cpu }) => ({
    ...cpu,
    work: work && {
      ...work,
      programs: work.programs.map((known) => ({ ...known, written: [], output, watchdog: null })),
    },
  }));
  return { ...older, cpus };
}

export function readVersion3(content: unknown): Saved {
  const saved = validated(schema, content);
  checkSite(saved);
  return saved;
}
