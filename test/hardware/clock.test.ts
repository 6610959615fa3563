// The clock's three queues against one list, kept in order by a stable sort.
import { expect, test } from 'vitest';
import {
  enqueue,
  newClock,
  nextActionNs,
  pendingActions,
  takeNextAction,
  withdraw,
} from '../../src/hardware/clock.js';
import { TIMING } from '../../src/hardware/timing.js';
import { Random } from '../../src/rehearsal/random.js';

// Multiples of half a word's time, on both sides of each queue's bound, so that ties within and between queues are common.
const DELAYS_NS = [0, 1, 2, 3, 5, 6, 7, 12].map((halves) => (halves * TIMING.registerWordNs) / 2);

test.each([1, 2, 3])(
  'actions are taken by time, and then in the order they were scheduled (seed %i)',
  (seed) => {
    const random = new Random(seed);
    const clock = newClock();
    let expected = [];
    for (let action = 0; action < 1500; action++) {
      const delayNs = random.pick(DELAYS_NS);
      enqueue(clock, delayNs, action);
      expected.push({ t: clock.nowNs + delayNs, action });
      expected.sort((a, b) => a.t - b.t);
      if (action % 97 === 0) {
        const isOdd = (each) => each % 2 === 1;
        expect(withdraw(clock, isOdd)).toEqual(expected.filter((each) => isOdd(each.action)));
        expected = expected.filter((each) => !isOdd(each.action));
      }
      for (let left = random.pick([0, 0, 1, 3]); left > 0 && expected.length > 0; left--) {
        clock.nowNs = nextActionNs(clock);
        expect({ t: clock.nowNs, action: takeNextAction(clock) }).toEqual(expected.shift());
      }
      expect(pendingActions(clock)).toEqual(expected);
      expect(nextActionNs(clock)).toBe(expected[0]?.t ?? Infinity);
    }
  },
);
