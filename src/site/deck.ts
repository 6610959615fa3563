// From a deck's text to a site that is known to fit in core.
import { InputError, type Problem } from '../base/problem.js';
import { readNumbered } from '../formats/sequence-numbers.js';
import { parseSysgen, type ProgramSource } from '../formats/sysgen.js';
import type { TextFile } from '../formats/text.js';
import type { CpuSpec, SiteSpec } from '../link/spec.js';
import { OutOfCore } from '../max/heap.js';
import { newCpu } from './state.js';

function cardLine(cpu: CpuSpec, what: string): number {
  const [kind, name] = what.split(' ');
  const cards = { array: cpu.arrays, task: cpu.tasks, program: cpu.tasks, controller: cpu.controllers }[kind];
  return (cards?.find((card) => card.name === name) ?? cpu).line;
}

export function readDeck(deck: TextFile, programs: ProgramSource): SiteSpec {
  const spec = readNumbered(deck, (cards) => parseSysgen(cards, programs));
  const problems: Problem[] = [];
  spec.cpus.forEach((cpu, index) => {
    try {
      newCpu(spec, index);
    } catch (error) {
      if (!(error instanceof OutOfCore)) throw error;
      problems.push({
        file: deck.file,
        line: cardLine(cpu, error.what),
        message: `in ${cpu.name}, ${error.message}`,
      });
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return spec;
}
