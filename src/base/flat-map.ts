/**
 * The same as an array's own `flatMap`, which takes about ten times as long in Node 20. That tells in a diagnosis,
 * which goes through scores of short lists and nearly always finds nothing.
 */
export function flatMap<Item, Result>(
  items: readonly Item[],
  resultsOf: (item: Item, index: number) => Result | Result[],
): Result[] {
  const all: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    const results = resultsOf(items[index], index);
    if (!Array.isArray(results)) all.push(results);
    else for (const result of results) all.push(result);
  }
  return all;
}
