// The terminal's modes that the console sets.

/** Button presses and the wheel, reported the SGR way. */
export const MOUSE_MODES = [1000, 1006];
export const BRACKETED_PASTE = 2004;
const ALTERNATE_SCREEN = 1049;
const CURSOR = 25;

export function switched(modes: number[], on: boolean): string {
  return modes.map((mode) => `\x1b[?${mode}${on ? 'h' : 'l'}`).join('');
}

/** Undoes all that the console sets, except the alternate screen and the cursor, which blessed sees to. */
export const MODES_OFF = `${switched([...MOUSE_MODES, BRACKETED_PASTE], false)}\x1b[m\x1b[r`;
/** Puts a guest's terminal back as it was, when the console that draws on it is out of reach and cannot. */
export const RESTORE = MODES_OFF + switched([ALTERNATE_SCREEN], false) + switched([CURSOR], true);

/** Sets the shell's text aside, until RESTORE brings it back. */
export const OWN_SCREEN = switched([ALTERNATE_SCREEN], true);

/** Covers the terminal's top row with a line in reverse video. */
export function banner(text: string, columns: number): string {
  return `\x1b[H\x1b[0;7m${` ${text}`.padEnd(columns).slice(0, columns)}\x1b[m`;
}
