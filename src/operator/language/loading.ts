// Assembling and loading a program, for the commands that do so.
import { headline, InputError, type Problem } from '../../base/problem.js';
import { readTextFile } from '../../files/read.js';
import { assembleModules } from '../../formats/assembler/modules.js';
import { watchdogTimeProblem } from '../../formats/sysgen.js';
import type { Program } from '../../hardware/program.js';
import { systemSymbols } from '../../link/symbols.js';
import { OutOfCore } from '../../max/heap.js';
import { checkLoad, type Load, resolveExternals } from '../../max/loader.js';
import type { Args } from './args.js';

export function sayWarnings({ seat }: Args, warnings: readonly Problem[]): void {
  for (const warning of warnings) seat.say(headline(warning), 'warn');
}

/** Assembles a program for the CPU addressed. A symbol that nothing supplies is blamed on the module that uses it. */
export function programFrom(args: Args, paths: readonly string[]): Program {
  const { program, modules, warnings } = assembleModules(paths.map((path) => readTextFile(path)));
  const symbols = systemSymbols(args.cpu);
  for (const { program: module } of modules) {
    const unlisted = module.externals.find(
      ({ name }) => !symbols.has(name) && Object.hasOwn(program.symbols, name),
    );
    if (unlisted) {
      const message = `${unlisted.name} is a label of another module, which must list it on INT`;
      throw new InputError({ file: module.file, line: unlisted.line, column: unlisted.column, message });
    }
    resolveExternals(args.cpu, module, symbols);
  }
  sayWarnings(args, warnings);
  return program;
}

/** Loads a program into the CPU addressed, and refuses one that cannot be loaded there. */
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
  const timeNs = args.durationNs('s');
  const problem = watchdogTimeProblem(timeNs);
  return problem ? args.fail(problem) : timeNs;
}
