// A thread that does the shares of a soak or a sweep that it is sent.
import { parentPort } from 'node:worker_threads';
import { soak } from '../rehearsal/soak/soak.js';
import { type Share, sweep } from '../rehearsal/sweep/sweep.js';
import type { SweepInput } from '../rehearsal/sweep/trial.js';

export type Chore = { soak: [first: number, runs: number] } | { sweep: SweepInput; share: Share };

parentPort?.on('message', (given: Chore) =>
  parentPort?.postMessage('soak' in given ? soak(...given.soak) : sweep(given.sweep, given.share)),
);
