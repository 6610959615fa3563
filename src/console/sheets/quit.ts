// What F10 asks before it drops tapes and disks that exist nowhere else.
import type { App } from '../app.js';
import { offerLine } from '../entry.js';
import { dismissPrompt } from '../prompt.js';
import { paragraph, paragraphAfter, span } from '../text.js';
import { closeButton, commandButton } from './sheet.js';

const ADVICE = '"dump DEVICE FILE" keeps one, and "save FILE" keeps the whole site.';

/** Pressed again while it is asking, it quits. */
export function askToQuit(app: App): void {
  const { trainer } = app;
  const unkept = app.duties?.unkeptMedia ?? [];
  if (unkept.length === 0 || app.ui.sheets.at(-1)?.quitting) return app.run('quit');
  const names = unkept.map(({ cpuName, name }) => `${cpuName}'s ${name}`).join(', ');
  const loss = `What was written on ${names} is only in memory, and will be lost.`;
  const advice = trainer.open
    ? `That is in your own site, which comes back when you leave the drill.`
    : ADVICE;
  const save = (): void => {
    app.update((ui) => (ui.sheets = []));
    offerLine(app, 'save ');
  };
  dismissPrompt(app);
  app.open(
    (_, width) => ({
      title: 'Quit?',
      body: [...paragraphAfter(span('!', 'error'), loss, width), ...paragraph(advice, width)],
      buttons: [
        closeButton(app, 'Cancel'),
        ...(trainer.open ? [] : [{ label: 'Save…', key: 's', press: save }]),
        commandButton(app, 'Quit', 'y', 'quit'),
      ],
    }),
    { quitting: true },
  );
}
