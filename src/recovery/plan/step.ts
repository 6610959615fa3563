// The steps of a recovery plan. They stay data, and only `commandOf` turns one into text, to be shown or run.
import { hex } from '../../base/hex.js';
import { exactDuration } from '../../base/time.js';

/** One command of the operator's. CPUs, links, devices and tasks are given by name. */
export type Step =
  | { verb: 'wait'; ns: number }
  /** One that is `hurried` must not wait for a quiet instant. */
  | { verb: 'clear'; cpus: readonly string[]; hurried?: boolean }
  | { verb: 'run' | 'halt' | 'gently halt'; cpus: readonly string[] }
  | { verb: 'plug'; link: string }
  | { verb: 'online'; cpu: string; device: string }
  /** `part` is a controller or a device. */
  | { verb: 'repair'; cpu: string; part: string }
  /** With `original`, it brings back the program that the task's watchdog was set for. */
  | { verb: 'start'; cpu: string; task: string; original?: boolean }
  | { verb: 'abort' | 'gently abort'; cpu: string; task: string }
  /** One that `undoes` takes back an assignment of the operator's. */
  | { verb: 'assign'; cpu: string; task: string; file: string; device: string; undoes?: boolean }
  | { verb: 'name'; cpu: string; array: string; address: number }
  | { verb: 'deposit'; cpu: string; symbol: string; offset: number; value: number };

/** A step, with the sentence that tells the operator why the plan takes it. */
export type PlanStep = Step & { reason: string };

/** The step as the operator would type it. */
export function commandOf(step: Step): string {
  switch (step.verb) {
    case 'wait':
      return `wait ${exactDuration(step.ns)}`;
    case 'clear':
    case 'run':
    case 'halt':
    case 'gently halt':
      return `${step.verb} ${step.cpus.join(' ')}`;
    case 'plug':
      return `plug ${step.link}`;
    case 'online':
      return `${step.cpu}: online ${step.device}`;
    case 'repair':
      return `repair ${step.cpu}.${step.part}`;
    case 'start':
      return `${step.cpu}: start ${step.task}${step.original ? ' original' : ''}`;
    case 'abort':
    case 'gently abort':
      return `${step.cpu}: ${step.verb} ${step.task}`;
    case 'assign':
      return `${step.cpu}: assign ${step.task} ${step.file} ${step.device}`;
    case 'name':
      return `${step.cpu}: name ${step.array} ${hex(step.address)}`;
    case 'deposit':
      return `${step.cpu}: deposit ${step.symbol}+${step.offset} ${step.value}`;
  }
}

/** Whether one of `steps` does just what `step` does, for whatever reason. */
export function includesStep(steps: readonly Step[], step: Step): boolean {
  const command = commandOf(step);
  return steps.some((each) => commandOf(each) === command);
}
