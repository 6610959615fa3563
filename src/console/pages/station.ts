// The instructor's station: faults to strike, and the truth about those that have struck.
import { columns } from '../../base/layout.js';
import { faultsFor, injectionLines } from '../../operator/views/station.js';
import { troubleLines } from '../../operator/views/trouble.js';
import { troublesAt } from '../../recovery/report.js';
import type { App } from '../app.js';
import { adjust, closeButton } from '../sheets/sheet.js';
import { type Line, paragraph, span } from '../text.js';
import type { SheetButton } from '../ui.js';
import { planLines } from './alarms.js';
import type { Page } from './page.js';

const DELAYS = ['now', '10s', '30s', '2min'];

function truth(app: App, width: number): Line[] {
  const { session, trainer } = app;
  const troubles = troublesAt(app.site);
  const cause = trainer.playing?.setting.cause.replace(/\s+/g, ' ').trim();
  return [
    ...injectionLines(session).flatMap((text) => paragraph(text, width)),
    ...(cause ? paragraph(`The drill's cause: ${cause}`, width) : []),
    ...troubleLines(troubles).flatMap((text) => paragraph(text, width, 'text', 2)),
    ...(troubles.length > 0 ? planLines(app.advisor.plan, troubles, width) : []),
  ];
}

function openStation(app: App): void {
  app.open(({ choice, option }, width) => {
    const { session, pacer } = app;
    const title = "Instructor's station";
    // With no guest left, the host is the trainee.
    if (session.inDrill && session.guests.size === 0)
      return { title, body: [[span('This drill has no guest.')]], buttons: [closeButton(app)] };
    const faults = session.inDrill ? [] : faultsFor(app.site);
    const chosen = faults[Math.min(choice, faults.length - 1)];
    const runs = (label: string, key: string, line: string): SheetButton => ({
      label,
      key,
      press: () => app.run(line),
    });
    return {
      title,
      page: true,
      items: faults.map(({ command }) => command),
      choices: columns(faults.map(({ command, effect }) => [command, effect])).map((row) => [span(row)]),
      body: truth(app, width),
      buttons: [
        ...(chosen
          ? [
              runs('Strike', 's', `inject ${option ? `after ${DELAYS[option]} ` : ''}${chosen.command}`),
              {
                label: option ? `In ${DELAYS[option]}` : 'Delay',
                key: 'd',
                press: () => adjust(app, { option: (option + 1) % DELAYS.length }),
              },
              runs('Reveal', 'r', 'reveal'),
            ]
          : []),
        runs(pacer.paused ? 'Go' : 'Pause', 'p', pacer.paused ? 'go' : 'pause'),
        runs('Back', 'b', 'back'),
        closeButton(app),
      ],
    };
  });
}

export const stationPage: Page = {
  name: 'station',
  tab: 'Station',
  keys: ['M-i'],
  does: 'Station: where an instructor causes faults',
  footer: 'station',
  dropOrder: ({ session }) => (session.guests.size > 0 ? 0 : 9),
  applies: ({ seat, session }) => seat.mayGive('inject') && (!session.inDrill || session.guests.size > 0),
  command: 'show station',
  open: openStation,
};
