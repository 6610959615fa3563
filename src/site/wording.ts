// How tasks, mishaps and a CPU's faults are named in a sentence.
import type { Mishap } from './records.js';

/** A program often has the name of its CPU, and "CORA's CORA" would only puzzle. */
export function taskInWords(cpu: string, task: string): string {
  return `${cpu}'s ${task === cpu ? 'program' : task}`;
}

/** What a CPU found, by the name that its fault has in a trace. */
export const CPU_FAULTS: Record<string, string> = {
  'bad-pdt': "a damaged word in a link's table",
  'bad-slot': 'a damaged slot',
  'bad-node': 'a damaged node',
  'lost-node': 'a node that is missing from its queue',
  'queue-loop': 'a queue that runs in a circle',
  'bad-device-table': 'a damaged table of devices',
  'uft-busy': 'a request on a UFT that was still in use',
  'stale-acknowledgement': 'an acknowledgement that it did not expect',
};

export function faultInWords(name: string): string {
  return CPU_FAULTS[name] ?? `the fault ${name}`;
}

/** As a clause, which is in the past unless it is of a line that is still stuck. */
export function mishapInWords({ cpu, controller, is, number }: Mishap, isStillStuck = false): string {
  return is === 'word'
    ? `${cpu}'s ${controller} garbled word ${number} of a transaction`
    : `${cpu}'s ${controller} ${isStillStuck ? 'has' : 'had'} select line ${number} stuck ${is === 'line on' ? 'on' : 'off'}`;
}
