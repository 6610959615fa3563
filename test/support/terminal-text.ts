// The text that an xterm.js terminal shows.

/** Returns a function that gives its rows. Tests look far more often than the screen changes, so they are kept until it does. */
export function rowsOf(term) {
  let rows;
  term.onWriteParsed(() => (rows = undefined));
  term.onResize(() => (rows = undefined));
  const { buffer } = term;
  const rowAt = (_, row) => buffer.active.getLine(buffer.active.baseY + row).translateToString();
  return () => (rows ??= Object.freeze(Array.from({ length: term.rows }, rowAt)));
}
