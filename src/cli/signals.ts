import { constants } from 'node:os';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

export const HUNG_UP = 128 + constants.signals.SIGHUP;

/** Hears the signals that end a program, and passes on the usual exit status: 128 and the signal's number. */
export function onEndingSignal(end: (status: number) => void): void {
  for (const signal of ENDING_SIGNALS)
    if (signal in constants.signals) process.on(signal, () => end(128 + constants.signals[signal]));
}
