// The rules of folding and of eviction, on entries that come from no site.
import { describe, expect, test } from 'vitest';
import { SECOND } from '../../../src/base/time.js';
import { STATUS } from '../../../src/hardware/devices/status.js';
import { OPERATION } from '../../../src/link/tables.js';
import { leastTelling } from '../../../src/operator/traffic/eviction.js';
import { countOf, Folds } from '../../../src/operator/traffic/folds.js';

const HEADER = { rex: 1, count: 0, node: 9, status: 0, file: 7, options: 0, position: 0, length: 0 };
const ACK = { operation: OPERATION.sendAck };
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** With `header: null`, it ended before its header was sent. */
function transaction({ t = 0, header = {}, ...fields } = {}) {
  const words = Object.values({ ...HEADER, ...header });
  const events = [{ type: 'select', t }, ...(header ? [{ type: 'header', t, words }] : [])];
  return {
    is: 'transaction',
    routine: true,
    link: 'A-B',
    from: 'A',
    operation: OPERATION.sendIo,
    state: 'done',
    events,
    ...fields,
  };
}
const ofFile = (file, fields = {}) => transaction({ header: { file }, ...fields });
const note = (event) => ({ is: 'note', routine: true, events: [{ t: 0, cpu: 'A', ...event }] });
const warning = (message, cpu = 'A') => note({ type: 'warning', message, cpu });
const array = (name, change) => note({ type: 'array', array: name, change });
const abort = () => note({ type: 'task', task: 'LKT', change: 'aborted' });

/** Numbers the entries from 1, and settles each as it is added. */
function folded(...first) {
  const folds = new Folds();
  const entries = [];
  const log = {
    folds,
    open(entry) {
      entry.id = entries.push(entry);
      folds.add(entry);
      return entry;
    },
    add(entry) {
      folds.settle(log.open(entry));
      return log;
    },
    withIds: (...ids) => new Set(ids.map((id) => entries[id - 1])),
    /** The ids on each line. */
    get lines() {
      return folds.lines.map(({ members }) => members.map(({ id }) => id));
    },
  };
  for (const entry of first) log.add(entry);
  return log;
}
const repeats = (count) => range(1, count).map(() => transaction());

describe('two entries', () => {
  test.each([
    [
      'requests of other lengths and nodes',
      transaction(),
      transaction({ header: { count: 4, node: 1, position: 2 } }),
    ],
    ['requests whose UFTs held other statuses', transaction(), transaction({ header: { status: 1 } })],
    ['transactions with no header', transaction({ header: null }), transaction({ header: null })],
    ['warnings with other numbers', warning('record 9 is bad'), warning('record 10 is bad')],
    ['the same change to an array', array('BUF', 'named'), array('BUF', 'named')],
  ])('fold if they are %s', (_, first, second) => expect(folded(first, second).lines).toEqual([[1, 2]]));

  test.each([
    ['on other links', transaction(), transaction({ link: 'A-C' })],
    ['from other ends', transaction(), transaction({ from: 'B' })],
    ['of other services', transaction(), transaction({ header: { rex: 2 } })],
    ['for other files', ofFile(1), ofFile(2)],
    [
      'acknowledgements of other statuses',
      transaction(ACK),
      transaction({ ...ACK, header: { status: STATUS.endOfMedium } }),
    ],
    [
      'broken and postponed before their headers',
      transaction({ header: null, state: 'broken' }),
      transaction({ header: null, state: 'postponed' }),
    ],
    ['warnings about other devices', warning('MT1 is full'), warning('MT2 is full')],
    ['warnings from other CPUs', warning('it is full'), warning('it is full', 'B')],
    ['changes to other arrays', array('BUF', 'named'), array('TAB', 'named')],
    ['changes of state', abort(), abort()],
    ["the operator's", transaction({ routine: false }), transaction({ routine: false })],
    ["a program's and then the operator's", transaction(), transaction({ routine: false })],
  ])('keep their own lines if they are %s', (_, first, second) =>
    expect(folded(first, second).lines).toEqual([[1], [2]]),
  );
});

describe('a repeat', () => {
  test('joins its like past a warning, but not past a change of state', () => {
    expect(folded(transaction(), warning('odd'), transaction()).lines).toEqual([[1, 3], [2]]);
    expect(folded(transaction(), abort(), ...repeats(2)).lines).toEqual([[1], [2], [3, 4]]);
  });

  test('joins a line among the last 200, and none before them', () => {
    const after = (others) => folded(ofFile(0), ...range(1, others).map((file) => ofFile(file)), ofFile(0));
    expect(after(198).lines[0]).toEqual([1, 200]);
    expect(after(199).lines[0]).toEqual([1]);
    expect(after(199).add(ofFile(50)).lines[50]).toEqual([51, 202]);
  });

  test('leaves its line still in a steady stream', () => {
    const stream = [5, 6, 7].map((seconds) => ofFile(1, { t: seconds * SECOND }));
    expect(folded(stream[0], ofFile(2), stream[1], stream[2]).lines).toEqual([[1, 3, 4], [2]]);
  });

  test.each([
    ['a fast stream pauses for a second', [0, 0.25, 1.25], [[1, 2, 3]]],
    [
      'a fast stream pauses for longer',
      [0, 0.25, 1.5, 1.75],
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['a slow stream misses one beat', [0, 10, 30], [[1, 2, 3]]],
    ['a slow stream misses more', [0, 10, 31], [[1, 2], [3]]],
    ['the second comes 15 seconds after the first', [0, 15], [[1, 2]]],
    ['the second comes later still', [0, 16], [[1], [2]]],
  ])('starts a line only after a lull: %s', (_, times, lines) =>
    expect(folded(...times.map((seconds) => transaction({ t: seconds * SECOND }))).lines).toEqual(lines),
  );

  test('that a later one has overtaken keeps its own line', () => {
    const log = folded(ofFile(1));
    const late = log.open(ofFile(1));
    log.add(ofFile(1)).folds.settle(late);
    expect(log.add(ofFile(1)).lines).toEqual([[1, 3, 4], [2]]);
  });

  test('that ends after a change of state keeps its own line', () => {
    const log = folded();
    const late = log.open(transaction());
    log.add(abort()).add(transaction());
    log.folds.settle(late);
    expect(log.lines).toEqual([[1], [2], [3]]);
  });

  test('is counted once, however often it is settled', () => {
    const log = folded(...repeats(2));
    for (const entry of log.withIds(1, 2)) log.folds.settle(entry);
    expect(log.lines).toEqual([[1, 2]]);
  });
});

test('the edition changes only when a line that was fixed does', () => {
  const log = folded(transaction(), abort(), transaction());
  const { folds } = log;
  for (const entry of log.withIds(2, 3)) folds.changed(entry);
  expect(folds.edition).toBe(0);
  folds.changed(...log.withIds(1));
  expect(folds.edition).toBe(1);
  folds.drop(log.withIds(3));
  expect(folds.edition).toBe(2);
});

describe('a fold whose members are dropped', () => {
  test('goes on counting them and growing, in bounded memory', () => {
    const log = folded(...repeats(200));
    for (const id of range(2, 199)) log.folds.drop(log.withIds(id));
    expect(log.add(transaction()).lines).toEqual([[1, 200, 201]]);
    const [fold] = log.folds.lines;
    expect(countOf(fold)).toBe(201);
    expect(fold.dropped.length).toBeLessThanOrEqual(64);
  });

  test('has a count that is nearly right after going back among many drops', () => {
    const log = folded(...repeats(200));
    for (const id of range(2, 199)) log.folds.drop(log.withIds(id));
    log.folds.cutBack(150, []);
    expect(countOf(log.folds.lines[0])).toBeGreaterThan(140);
    expect(countOf(log.folds.lines[0])).toBeLessThanOrEqual(150);
  });

  test('is gone with its last member, and a repeat starts a new line', () => {
    const log = folded(ofFile(1), ofFile(2));
    log.folds.drop(log.withIds(1));
    expect(log.add(ofFile(1)).lines).toEqual([[2], [3]]);
  });

  test.each([
    [6, { count: 6, atLeast: false }],
    [5, { count: 5, atLeast: false }],
    [4, { count: 3, atLeast: true }],
    [2, { count: 1, atLeast: true }],
  ])('counts, back at entry %i, %j', (serial, expected) => {
    const log = folded(...repeats(7));
    log.folds.drop(log.withIds(2, 3));
    log.folds.drop(log.withIds(4, 5));
    log.folds.cutBack(serial, []);
    const [fold] = log.folds.lines;
    expect({ count: countOf(fold), atLeast: fold.atLeast === true }).toEqual(expected);
  });
});

describe('going back', () => {
  test('gives an entry that was unfinished then a line of its own', () => {
    const log = folded(ofFile(1), ofFile(2), ofFile(1), ofFile(1));
    log.folds.cutBack(3, [...log.withIds(3)]);
    expect(log.lines).toEqual([[1], [2], [3]]);
  });

  test('lets repeats fold again as far as the last change of state that is left', () => {
    const log = folded(ofFile(1), abort(), ofFile(2), abort());
    log.folds.cutBack(3, []);
    expect(log.add(ofFile(1)).add(ofFile(2)).lines).toEqual([[1], [2], [3, 6], [5]]);
  });
});

describe('a full log', () => {
  /** The ids of these entries in the order in which they are given up, when a thousand newer ones follow. */
  function givenUp(entries, count = Infinity) {
    const all = [...entries, ...range(1, 1000).map(abort)];
    const log = folded();
    for (const entry of all) {
      if (entry.state === 'open' || entry.homeAt === Infinity) log.open(entry);
      else log.add(entry);
    }
    return [...leastTelling(all, count)].map(({ id }) => id);
  }

  test('gives up repeats, then other traffic, then notes and errors, and open requests last', () => {
    const entries = [
      transaction({ state: 'open' }),
      transaction({ homeAt: Infinity }),
      abort(),
      transaction({ state: 'broken' }),
      ...repeats(4),
    ];
    expect(givenUp(entries)).toEqual([6, 7, 5, 8, 3, 4, 1, 2]);
  });

  test('keeps every further hop of an open request as long as the request', () => {
    const hops = [ofFile(1, { homeAt: Infinity }), ofFile(2, { cause: 1 }), ofFile(3, { cause: 2 })];
    expect(givenUp([...hops, abort()])).toEqual([4, 1, 2, 3]);
  });

  test('gives up no more than it is asked to', () => expect(givenUp(repeats(5), 4)).toEqual([2, 3, 4, 1]));
});
