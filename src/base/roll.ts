// A long list that is cheap to checkpoint: all but its last few items sit in frozen chunks, which copies of
// the state share.

/** A copy shares the whole chunks and copies the tail, so this bounds the items that one copy costs. */
const CHUNK = 256;

export interface Roll<T> {
  chunks: readonly (readonly T[])[];
  tail: T[];
}

export function newRoll<T>(items: readonly T[] = []): Roll<T> {
  const chunks: (readonly T[])[] = [];
  const whole = items.length - (items.length % CHUNK);
  for (let at = 0; at < whole; at += CHUNK) chunks.push(Object.freeze(items.slice(at, at + CHUNK)));
  return { chunks: Object.freeze(chunks), tail: items.slice(whole) };
}

export function lengthOf(roll: Roll<unknown>): number {
  return roll.chunks.length * CHUNK + roll.tail.length;
}

export function itemAt<T>(roll: Roll<T>, index: number): T | undefined {
  const chunk = Math.floor(index / CHUNK);
  return chunk < roll.chunks.length
    ? roll.chunks[chunk]?.[index % CHUNK]
    : roll.tail[index - roll.chunks.length * CHUNK];
}

export function* itemsFrom<T>(roll: Roll<T>, first = 0): Generator<T> {
  for (let at = first; at < lengthOf(roll); at++) yield itemAt(roll, at) as T;
}

export function append<T>(roll: Roll<T>, item: T): void {
  if (roll.tail.push(item) < CHUNK) return;
  roll.chunks = Object.freeze([...roll.chunks, Object.freeze(roll.tail)]);
  roll.tail = [];
}

/** A frozen copy with one item replaced. An array's own `with` is many times slower on a frozen one in Node 20. */
function withItem<T>(items: readonly T[], index: number, item: T): readonly T[] {
  const copy = [...items];
  copy[index] = item;
  return Object.freeze(copy);
}

export function replaceAt<T>(roll: Roll<T>, index: number, item: T): void {
  const chunk = Math.floor(index / CHUNK);
  if (chunk === roll.chunks.length) roll.tail[index % CHUNK] = item;
  else roll.chunks = withItem(roll.chunks, chunk, withItem(roll.chunks[chunk], index % CHUNK, item));
}

export function truncate(roll: Roll<unknown>, length: number): void {
  if (length >= lengthOf(roll)) return;
  const chunk = Math.floor(length / CHUNK);
  roll.tail = (roll.chunks[chunk] ?? roll.tail).slice(0, length % CHUNK);
  if (chunk < roll.chunks.length) roll.chunks = Object.freeze(roll.chunks.slice(0, chunk));
}

/** A copy that later changes to either do not reach. */
export function forkRoll<T>(roll: Roll<T>): Roll<T> {
  return { chunks: roll.chunks, tail: roll.tail.slice() };
}

/** How many leading items two rolls have in common. Shared chunks are not looked into. */
export function commonLength<T>(a: Roll<T>, b: Roll<T>): number {
  let chunk = 0;
  while (chunk < a.chunks.length && a.chunks[chunk] === b.chunks[chunk]) chunk++;
  const end = Math.min(lengthOf(a), lengthOf(b));
  let at = chunk * CHUNK;
  while (at < end && itemAt(a, at) === itemAt(b, at)) at++;
  return at;
}

export function sameItems<T>(a: Roll<T>, b: Roll<T>): boolean {
  return lengthOf(a) === lengthOf(b) && commonLength(a, b) === lengthOf(a);
}
