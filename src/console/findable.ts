/** Something in the list that F1 searches: a suggestion to try, a page, a button, a key, a command or a word. */
export interface Findable {
  sort: 'try' | 'page' | 'button' | 'key' | 'command' | 'word';
  /** The key, the command or the word itself. */
  name: string;
  /** What it does or means, in a line. */
  does: string;
  /** Shown under the list while it is chosen, and searched too. */
  details: string[];
  /** What Enter does with it, once the help page has closed. A word has none, and nor have some keys. */
  run?: () => void;
}

/** Those that hold every word of the query. A match in the name comes first, and one only in the details last. */
export function matching(all: readonly Findable[], query: string): Findable[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const rankOf = ({ name, does, details }: Findable): number => {
    const places = [name, `${name} ${does}`, `${name} ${does} ${details.join(' ')}`];
    // Each word of the query must begin a word, so that "rint" finds nothing and "print" finds "printer".
    return places.findIndex((text) => {
      const spaced = ` ${text.toLowerCase()} ${text.toLowerCase().replace(/[^\w$#]+/g, ' ')}`;
      return words.every((word) => spaced.includes(` ${word}`));
    });
  };
  return all
    .map((item) => ({ item, rank: rankOf(item) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
