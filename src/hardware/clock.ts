// The site's one virtual clock. What is to happen is plain data, so it is saved and restored with the rest.

export const enum Due {
  /** For these three, an action's unit is a port. */
  Pass,
  Word,
  Dmp,
  /** Its unit is a device. */
  Device,
  /** Its unit is a task. */
  Wake,
  Lkt,
  Start,
  Slice,
}

/** A kind, a CPU and a unit in one number. */
export type Action = number;

export function actionOf(kind: Due, cpu: number, unit: number): Action {
  return kind | (cpu << 4) | (unit << 8);
}

export const kindOfAction = (action: Action): Due => action & 15;
export const cpuOfAction = (action: Action): number => (action >> 4) & 15;
export const unitOfAction = (action: Action): number => action >> 8;

export interface Timed {
  t: number;
  action: Action;
}

export interface Clock {
  nowNs: number;
  /**
   * An action and then its time, over and over, latest first. Those due together run in the order they were
   * scheduled. Bare numbers, because shifting objects along made a busy site of 16 CPUs half as dear again.
   */
  pending: number[];
}

export function enqueue({ pending }: Clock, t: number, action: Action): void {
  let at = pending.length;
  pending.push(action, t);
  for (; at > 0 && pending[at - 1] <= t; at -= 2) {
    pending[at] = pending[at - 2];
    pending[at + 1] = pending[at - 1];
  }
  pending[at] = action;
  pending[at + 1] = t;
}

export function nextActionNs({ pending }: Clock): number {
  return pending.length > 0 ? pending[pending.length - 1] : Infinity;
}

/** There must be one. */
export function takeNextAction({ pending }: Clock): Action {
  pending.pop();
  return (pending.pop() as number) | 0;
}

/** Removes the matching actions and returns them, earliest first. */
export function withdraw(clock: Clock, matches: (action: Action) => boolean): Timed[] {
  const { pending } = clock;
  const taken: Timed[] = [];
  for (let at = pending.length - 2; at >= 0; at -= 2) {
    if (!matches(pending[at])) continue;
    const [action, t] = pending.splice(at, 2);
    taken.push({ t, action });
  }
  return taken;
}

/** In the order they will be taken. */
export function pendingActions({ pending }: Clock): Timed[] {
  return withdraw({ nowNs: 0, pending: [...pending] }, () => true);
}
