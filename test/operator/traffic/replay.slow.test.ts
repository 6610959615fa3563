// The log at each moment of a replay is what it was at that moment the first time.
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/problem.js';
import { TrafficLog } from '../../../src/operator/traffic/log.js';
import { inFull, summarise } from '../../../src/operator/traffic/summary.js';
import { Random } from '../../../src/rehearsal/random.js';
import { CHAIN, OBSERVE, operate } from '../../support/operator.js';

const SITES = {
  observing: {
    opening: [OBSERVE],
    requests: ['MONTY: write LP "A" quick', 'CORA: write MT2 "B" quick', 'write COR "C" array=BUF quick'],
    cpus: ['BOSS', 'MONTY', 'CORA'],
    cable: 'BOSS-CORA',
  },
  chain: {
    deck: CHAIN,
    opening: [],
    requests: ['A: write JP "A" quick', 'A: write FOO "B" quick', 'B: write KP "C" quick'],
    cpus: ['A', 'B', 'C'],
    cable: 'A-B',
  },
};

/** All that the log holds and shows, except the events themselves, of which their serial numbers tell. */
function pictureOf({ folds, unfinished }) {
  return JSON.stringify({
    unfinished: [...unfinished].map(({ id }) => id),
    fixedBefore: folds.fixedBefore,
    lines: folds.lines.map(({ members, ...fold }) => ({
      ...fold,
      members: members.map((entry) => [inFull(summarise(entry)), entry.serials, `${entry.homeAt}`]),
    })),
  });
}

test.each(Object.keys(SITES).flatMap((name) => [1, 2, 3, 4, 5, 6].map((seed) => [name, seed])))(
  'on the %s site, with seed %i',
  (name, seed) => {
    const { deck, opening, requests, cpus, cable } = SITES[name];
    const random = new Random(seed);
    const op = operate({ deck });
    const { site, secrets } = op.session;
    const log = new TrafficLog(site, secrets);
    const give = (line) => {
      try {
        op.do(line);
      } catch (error) {
        // A random command may not suit the state that the site is in.
        if (!(error instanceof InputError)) throw error;
      }
    };
    const upset = () => {
      const cpu = random.pick(cpus);
      const lines = random.pick([
        [`clear ${cpu}`, `run ${cpu}`],
        [`clear ${cpu}`, `run ${cpu}`],
        ['clear all', 'run all'],
        [`${cpu}: abort LKT`],
        [`unplug ${cable}`, `plug ${cable}`],
      ]);
      // A drill does such things unseen.
      if (random.percent(50)) secrets.unseen(() => lines.forEach(give));
      else lines.forEach(give);
    };

    const firstTime = new Map();
    op.do(...opening);
    for (let turn = 0; turn < 300; turn++) {
      if (random.percent(4) || !site.pending) give(random.pick(requests));
      if (turn > 100 && random.percent(3)) upset();
      firstTime.set(site.state.moments, pictureOf(log));
      op.do('step');
    }
    const end = site.state.moments - 1;
    const check = () => expect(pictureOf(log)).toBe(firstTime.get(site.state.moments));
    expect(end).toBeGreaterThan(100);
    for (let jump = 0; jump < 12; jump++) {
      op.do(`back ${random.between(1, Math.min(60, site.state.moments))}`);
      check();
      for (let steps = random.between(1, 40); steps > 0 && site.state.moments < end; steps--) {
        op.do('step');
        check();
      }
    }
  },
);
