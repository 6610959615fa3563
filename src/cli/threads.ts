import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../files/paths.js';
import type { Chore } from './worker.js';

export class Thread {
  private readonly worker = new Worker(packageFile('dist', 'worker.cjs'));

  async do<Result>(chore: Chore): Promise<Result> {
    this.worker.postMessage(chore);
    return ((await once(this.worker, 'message')) as [Result])[0];
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}
