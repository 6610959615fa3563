// A theme's styles as blessed's cell attributes: flags << 18 | foreground << 9 | background.

import { type Role, ROLES, type Style, type Theme } from '../../formats/theme.js';
import { nearestColour } from './blessed-private.js';

export type Palette = Record<Role, number>;

const TERMINAL_DEFAULT = 0x1ff;

/** The styles under NO_COLOR, whatever the theme. They also stand in for any role that a theme leaves out. */
const UNCOLOURED: Theme['styles'] = {
  title: { bold: true },
  focus: { bold: true },
  bar: { inverse: true },
  key: { inverse: true, bold: true },
  selected: { inverse: true },
  lamp: { bold: true },
  error: { bold: true },
  alarm: { inverse: true, bold: true },
};

function attribute({ fg, bg, bold, underline, inverse }: Style): number {
  const index = (colour: Style['fg']): number =>
    typeof colour === 'string' ? nearestColour(colour) : (colour ?? TERMINAL_DEFAULT);
  return (((bold ? 1 : 0) | (underline ? 2 : 0) | (inverse ? 8 : 0)) << 18) | (index(fg) << 9) | index(bg);
}

export function paletteOf(theme: Theme, coloured: boolean): Palette {
  const styles = coloured ? theme.styles : UNCOLOURED;
  return Object.fromEntries(
    ROLES.map((role) => [role, attribute({ ...styles.text, ...(styles[role] ?? UNCOLOURED[role]) })]),
  ) as Palette;
}
