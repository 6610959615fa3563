// The start of a word stands for the word. What it stood for in one release, it stands for in every later one.

/**
 * The word that `typed` is, or is the start of. `releases` gives the words that each release added, oldest first.
 * A word that is in none of them yet gets only the starts that no release gave a meaning.
 */
export function wordAbbreviated(
  typed: string,
  words: readonly string[],
  releases: readonly (readonly string[])[],
): string | undefined {
  for (const known of [...releases.map((_, at) => releases.slice(0, at + 1).flat()), words]) {
    const begun = known.filter((word) => word.startsWith(typed));
    if (begun.includes(typed)) return typed;
    if (begun.length === 1) return begun[0];
  }
  return undefined;
}
