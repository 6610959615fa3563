// The first screen. The empty log says what this is, and the output says what to try. Neither is in the way of typing.
import { canOfferObserving, introduction, suggestions } from '../../operator/views/welcome.js';
import type { App } from '../app.js';
import { offerLine } from '../entry.js';
import type { Place } from '../layout.js';
import { button, inner, joined, type Line, type Pane, paragraph, span } from '../text.js';

export function introductionPane(app: App, place: Place): Pane {
  return {
    ...place,
    focused: app.ui.focus === 'traffic',
    title: [span('Link traffic', 'title')],
    lines: paragraph(introduction(app.site), inner(place, place.edge).width - 1),
    click: () => app.focusOn('traffic'),
  };
}

/** As much of the welcome as fits in so many rows, its most needed parts first. */
export function welcomeRows(app: App, height: number): Line[] {
  const { seat, site } = app;
  const buttons = [
    ...(seat.mayGive('drill') ? [button(' Take the tour  F2 ', () => app.openPage('drills'))] : []),
    ...(seat.mayGive('do') && canOfferObserving(site)
      ? [button(' Watch a site at work  Ctrl-S ', () => app.run('do observing'))]
      : []),
    button(' Help  F1 ', () => app.openPage('help')),
  ];
  const offered = suggestions(site).slice(0, Math.max(1, height - 1));
  const commandWidth = Math.max(...offered.map(({ command }) => command.length)) + 2;
  const typed = offered.map(({ command, purpose }, at): Line => [
    span(at === 0 ? 'Or type:  ' : 'then      ', 'dim'),
    span(command.padEnd(commandWidth), 'paper', () => offerLine(app, command)),
    span(purpose, 'dim'),
  ]);
  return [
    joined(
      buttons.map((each) => [each]),
      span('  '),
    ),
    ...(height > typed.length + 1 ? [[]] : []),
    ...typed,
  ];
}

/** After this many lines of output the operator has found their own way, and the empty entry line says no more. */
const GUIDED_LINES = 8;

/**
 * What the empty entry line suggests. On a small screen the first reply takes the welcome's place, so this goes on from
 * it.
 */
export function nextToTry({ isWelcoming, said, site, traffic, troubles }: App): string {
  if (!isWelcoming || said > GUIDED_LINES) return '';
  const [print, trap] = suggestions(site);
  if (said === 0) return 'type a command, or press Ctrl-X for a form';
  if (site.pending || traffic.entries.length === 0 || troubles.length > 1) return '';
  return troubles.length === 0 ? `next, try ${trap.command}` : `next, try ${print.command}`;
}
