// What the planner has learned from proofs that failed, for its next search to take into account.
import type { Trouble } from '../finding.js';
import { includesProgram, type ProgramName } from '../program-name.js';
import { includesStep, type Step } from './step.js';

/** Whether a trouble that came after the plan is the doing of a program that the plan started on that CPU. */
function isBlamedOn(task: string, trouble: Trouble): boolean {
  // Nothing tells which program made a CPU fault, so each is blamed. LKT is no program, and is always needed.
  if (trouble.kind === 'cpu-fault') return task !== 'LKT';
  return trouble.kind === 'program-stopped' && trouble.task === task;
}

interface FileOfProgram extends ProgramName {
  file: string;
}

export class Lessons {
  /** Steps that undo a finding which came later, such as plugging in a cable that a program had not yet used. */
  readonly needed: Step[] = [];
  /** Programs that are better left stopped: they crash again, make their CPU fault, or give way to their originals. */
  private readonly hopeless: ProgramName[] = [];
  /** What went wrong in the proofs that taught something, the latest first. */
  private readonly relapses: Trouble[] = [];
  /** The files through which programs have read past the end of a medium. */
  private readonly exhausted = new Set<string>();

  noteExhausted({ cpu, task, file }: FileOfProgram): void {
    this.exhausted.add([cpu, task, file].join());
  }

  isExhausted({ cpu, task, file }: FileOfProgram): boolean {
    return this.exhausted.has([cpu, task, file].join());
  }

  /** Learns from the troubles that followed these steps. Returns whether any lesson is new. */
  learn(steps: readonly Step[], troubles: readonly Trouble[]): boolean {
    const { needed, hopeless } = this;
    const lessonsBefore = needed.length + hopeless.length;
    for (const trouble of troubles) {
      const { cpu, task, undo } = trouble;
      if (undo && !task && !includesStep(needed, undo)) needed.push(undo);
      for (const step of steps) {
        if (step.verb !== 'start' || step.cpu !== cpu || this.isHopeless(cpu, step.task)) continue;
        if (isBlamedOn(step.task, trouble)) hopeless.push({ cpu, task: step.task });
      }
    }
    // There is no use in starting a replacement that the plan goes on to take out.
    for (const step of steps) {
      if (step.verb !== 'start' || !step.original || this.isHopeless(step.cpu, step.task)) continue;
      if (includesStep(steps, { ...step, original: false }))
        hopeless.push({ cpu: step.cpu, task: step.task });
    }
    if (needed.length + hopeless.length === lessonsBefore) return false;
    for (const trouble of troubles) this.relapses.unshift(trouble);
    return true;
  }

  isHopeless(cpu: string, task: string): boolean {
    return includesProgram(this.hopeless, { cpu, task });
  }

  /**
   * For the outage of a program that the plan leaves stopped, the cause becomes what would happen if it were started.
   */
  explain(trouble: Trouble): Trouble {
    const { cpu, task } = trouble;
    if (!task || !this.isHopeless(cpu, task)) return trouble;
    const onItsCpu = this.relapses.filter((each) => each.cpu === cpu);
    const relapse = onItsCpu.find((each) => each.task === task) ?? onItsCpu.find((each) => !each.task);
    if (!relapse) return trouble;
    const outcome = relapse.task ? relapse.cause : `${relapse.symptom}: ${relapse.cause}`;
    return { ...trouble, cause: `when it was started again on a copy of the site, ${outcome}` };
  }
}
