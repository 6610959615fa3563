// A thread that runs the ranges of seeds that it is sent.
import { parentPort } from 'node:worker_threads';
import { soak } from '../rehearsal/soak/soak.js';

parentPort?.on('message', ([first, runs]: [number, number]) => parentPort?.postMessage(soak(first, runs)));
