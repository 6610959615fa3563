// What F10 asks before it ends the guests' site, or drops tapes and disks that exist nowhere else.
import { listOf } from '../../base/problem.js';
import type { App } from '../app.js';
import { offerLine } from '../entry.js';
import { dismissPrompt } from '../prompt.js';
import { paragraph, paragraphAfter, span } from '../text.js';
import { closeButton, commandButton } from './sheet.js';

const ADVICE = '"dump DEVICE FILE" keeps one, and "save FILE" keeps the whole site.';

function isAsking(app: App): boolean {
  return Boolean(app.ui.sheets.at(-1)?.quitting);
}

/** Those whose site would end if this seat left. */
function guestsOf({ duties, session }: App): string[] {
  return duties ? [...session.guests].map(({ name }) => name) : [];
}

/** Even Ctrl-C asks first while there are guests, since one press too many would end their work. */
export function mustAskForGuests(app: App): boolean {
  return guestsOf(app).length > 0 && !isAsking(app);
}

/** Pressed again while it is asking, it quits. */
export function askToQuit(app: App): void {
  const { trainer } = app;
  const unkept = app.duties?.unkeptMedia ?? [];
  const guests = guestsOf(app);
  if (unkept.length + guests.length === 0 || isAsking(app)) return app.run('quit');
  const names = unkept.map(({ cpuName, name }) => `${cpuName}'s ${name}`).join(', ');
  const warnings = [
    ...(guests.length > 0 ? [`This ends the site for ${listOf(guests, 'and')} too.`] : []),
    ...(unkept.length > 0 ? [`What was written on ${names} is only in memory, and will be lost.`] : []),
  ];
  const advice = trainer.open
    ? `That is in your own site, which comes back when you leave the drill.`
    : ADVICE;
  const save = (): void => {
    app.closeAll();
    offerLine(app, 'save ');
  };
  dismissPrompt(app);
  app.open(
    (_, width) => ({
      title: 'Quit?',
      body: [
        ...warnings.flatMap((warning) => paragraphAfter(span('!', 'error'), warning, width)),
        ...(unkept.length > 0 ? paragraph(advice, width) : []),
      ],
      buttons: [
        closeButton(app, 'Cancel'),
        ...(trainer.open ? [] : [{ label: 'Save…', key: 's', press: save }]),
        commandButton(app, 'Quit', 'y', 'quit'),
      ],
    }),
    { quitting: true },
  );
}
