// The site's one virtual clock. What is to happen is plain data, so it is saved and restored with the rest.

/** `unit` is a port for the first three, a device for `device`, a task for `wake`, and otherwise unused. */
export type ActionKind = 'pass' | 'word' | 'dmp' | 'device' | 'wake' | 'lkt' | 'start' | 'slice';

export interface Action {
  t: number;
  kind: ActionKind;
  cpu: number;
  unit: number;
}

export interface Clock {
  nowNs: number;
  /** Latest first, so the next action is popped. Actions due together run in the order they were scheduled. */
  pending: Action[];
}

export function enqueue(clock: Clock, action: Action): void {
  const { pending } = clock;
  let at = pending.length;
  for (; at > 0 && pending[at - 1].t <= action.t; at--) pending[at] = pending[at - 1];
  pending[at] = action;
}

export function nextActionNs({ pending }: Clock): number {
  return pending.length > 0 ? pending[pending.length - 1].t : Infinity;
}

/** Removes the matching actions and returns them, earliest first. */
export function withdraw(clock: Clock, matches: (action: Action) => boolean): Action[] {
  const taken = clock.pending.filter(matches);
  if (taken.length > 0) clock.pending = clock.pending.filter((action) => !matches(action));
  return taken.reverse();
}
