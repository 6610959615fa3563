/** In a list sorted by `key`: the index of the first item whose key is at least `least`, or else the length. */
export function firstFrom<Item>(items: readonly Item[], key: (item: Item) => number, least: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
