import { InputError } from '../../base/problem.js';
import { watchdogTimeProblem } from '../../formats/sysgen.js';
import { systemSymbols } from '../../link/symbols.js';
import { OutOfCore } from '../../max/heap.js';
import { checkLoad, type Load } from '../../max/loader.js';
import type { Args } from './args.js';

/** Loads a program into the CPU addressed, unless it cannot be. */
export function loadInto(args: Args, load: Load, watchdogNs?: number): void {
  const { cpu } = args;
  try {
    checkLoad(cpu, load, systemSymbols(cpu));
  } catch (error) {
    throw error instanceof OutOfCore ? new InputError(`in ${cpu.name}, ${error.message}`) : error;
  }
  args.apply({ do: 'load', cpu: cpu.index, load, watchdogNs });
}

export function watchdogTime(args: Args): number {
  const timeNs = args.durationNs();
  const problem = watchdogTimeProblem(timeNs);
  return problem ? args.fail(problem) : timeNs;
}
