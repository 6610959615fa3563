// Reads `SCRIPT [ARG...]`, for the commands that take one.
import { orScenario } from '../../files/scenarios.js';
import type { Value } from '../seat/seat.js';
import type { Args } from './args.js';
import { valueOfToken } from './names.js';

export function scriptToCall(args: Args): { path: string; given: Value[] } {
  const path = orScenario(args.path('a script'), args.last.text);
  const given = args
    .rest('an argument')
    .map(({ token }) => ({ ...valueOfToken(token), folder: token.folder ?? args.origin.folder }));
  return { path, given };
}
