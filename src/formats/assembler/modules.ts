// Several modules as one program. They lie one after another, and EXT finds what another lists on INT.
import { collect, InputError, type Problem } from '../../base/problem.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { ORIGIN, type Program, type Relocatable } from '../../hardware/program.js';
import { WORD_MASK } from '../../hardware/words.js';
import type { TextFile } from '../text.js';
import { assemble, type Assembly } from './assemble.js';

/** Bounds the recursion through symbols that each stand for another module's, and so ends a circle of them too. */
const DEEPEST_CHAIN = 200;

export interface Linked {
  program: Program;
  /** Each module where it lies in the program. It has all the program's words, but only its own symbols. */
  modules: Assembly[];
  warnings: Problem[];
}

interface Module extends Assembly {
  /** Where its first word is in the program. */
  origin: number;
}

function assembleEach(sources: readonly TextFile[]): Module[] {
  const problems: Problem[] = [];
  const modules: Module[] = [];
  let origin = 0;
  for (const source of sources)
    collect(problems, { file: source.file }, () => {
      const assembly = assemble(source, sources.length > 1);
      modules.push({ ...assembly, origin });
      origin += assembly.program.words.length;
      if (origin > CORE_WORDS)
        throw new InputError(`with this module the program is over the limit of ${CORE_WORDS} words`);
    });
  if (problems.length > 0) throw new InputError(problems);
  if (origin === 0) throw new InputError({ file: sources[0].file, message: 'the program has no words' });
  return modules;
}

/** For each label on an INT line, the module that has it. */
function ownersOf(modules: readonly Module[]): Map<string, Module> {
  const owners = new Map<string, Module>();
  const problems: Problem[] = [];
  for (const module of modules)
    for (const [name, line] of module.internals) {
      const earlier = owners.get(name);
      if (earlier) {
        const message = `${name} is already listed on INT, at ${earlier.program.file}:${earlier.internals.get(name)}`;
        problems.push({ file: module.program.file, line, message });
      } else owners.set(name, module);
    }
  if (problems.length > 0) throw new InputError(problems);
  return owners;
}

class Linker {
  private readonly owners: Map<string, Module>;
  private readonly known = new Map<string, Relocatable>();

  constructor(private readonly modules: readonly Module[]) {
    this.owners = ownersOf(modules);
  }

  run(): Linked {
    const words = this.modules.flatMap(({ program }) => program.words);
    const modules = this.modules.map((module) => this.place(module, words));
    const programs = modules.map(({ program }) => program);
    const externals = programs.flatMap((each) => each.externals);
    // Where modules share a label, commands mean the one on INT, or else the earliest.
    const symbols: Record<string, Relocatable> = {};
    for (const each of programs)
      for (const [name, value] of Object.entries(each.symbols)) symbols[name] ??= value;
    for (const name of this.owners.keys()) symbols[name] = this.valueOfBase(name, 0);
    const program = {
      file: programs[0].file,
      words,
      relocations: programs.flatMap((each) => each.relocations),
      start: (modules.find(({ namesStart }) => namesStart) ?? modules[0]).program.start,
      symbols,
      externals: externals.filter(({ name }, at) => externals.findIndex((each) => each.name === name) === at),
    };
    return { program: Object.freeze(program), modules, warnings: modules.flatMap((each) => each.warnings) };
  }

  /** The module where it lies in the program. It also relocates the module's own part of `words`. */
  private place(module: Module, words: number[]): Assembly {
    const { program, layout, origin } = module;
    const relocations = program.relocations.map((word) => ({
      ...this.linked(word, module),
      at: origin + word.at,
    }));
    for (const { at, offset } of relocations) words[at] = offset & WORD_MASK;
    return {
      ...module,
      layout: layout.map((line) => line && { ...line, address: origin + line.address }),
      program: {
        file: program.file,
        words,
        relocations,
        start: this.linked(program.start, module),
        symbols: Object.fromEntries(
          Object.entries(program.symbols).map(([name, value]) => [name, this.linked(value, module)]),
        ),
        externals: program.externals.filter(({ name }) => !this.owners.has(name)),
      },
    };
  }

  /** A module's value, in terms of the program's origin and the symbols that only a CPU can supply. */
  private linked(value: Relocatable, { origin }: Module, depth = 0): Relocatable {
    let { offset } = value;
    const bases: Record<string, number> = {};
    for (const [name, times] of Object.entries(value.bases)) {
      const base =
        name === ORIGIN ? { offset: origin, bases: { [ORIGIN]: 1 } } : this.valueOfBase(name, depth);
      offset += times * base.offset;
      for (const [inner, count] of Object.entries(base.bases)) {
        bases[inner] = (bases[inner] ?? 0) + times * count;
        if (bases[inner] === 0) delete bases[inner];
      }
    }
    return { offset, bases };
  }

  private valueOfBase(name: string, depth: number): Relocatable {
    const owner = this.owners.get(name);
    if (!owner) return { offset: 0, bases: { [name]: 1 } };
    if (depth > DEEPEST_CHAIN)
      throw new InputError({
        file: owner.program.file,
        line: owner.internals.get(name),
        message: `${name} is defined in terms of itself, or through over ${DEEPEST_CHAIN} symbols of other modules`,
      });
    const value = this.known.get(name) ?? this.linked(owner.program.symbols[name], owner, depth + 1);
    this.known.set(name, value);
    return value;
  }
}

/** The program is named after the first source, and starts at the first END that has an operand. */
export function assembleModules(sources: readonly TextFile[]): Linked {
  return new Linker(assembleEach(sources)).run();
}
