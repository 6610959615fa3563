// The names of trainees, which people spell in more than one way.
import { InputError, printable } from '../../base/problem.js';

/** The same for every spelling of a name. A shared site writes a blank in a guest's name as `_`. */
export function traineeKey(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\s_]+/g, ' ')
    .trim()
    .toLowerCase();
}

export function checkedName(name: string): string {
  const tidy = name.replace(/\s+/g, ' ').trim();
  if (!/[^\s\p{Cf}]/u.test(tidy) || printable(tidy) !== tidy)
    throw new InputError("--as needs a trainee's name, which may not be blank or hold a control character");
  return tidy;
}

/** Returns a function that gives each name as it was spelled when the function first met it. */
export function firstSpellings(): (name: string) => string {
  const spellings = new Map<string, string>();
  return (name) => {
    const first = spellings.get(traineeKey(name)) ?? name;
    spellings.set(traineeKey(name), first);
    return first;
  };
}
