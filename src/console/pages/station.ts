// The instructor's station: a fault and a place to strike, what the crew has done, and the truth about what has struck.
import { columns, wrap } from '../../base/layout.js';
import { crewRows, faultsFor, injectionLines, type OfferedFault } from '../../operator/views/station.js';
import { troubleLines } from '../../operator/views/trouble.js';
import { troublesAt } from '../../recovery/outages.js';
import { type App, TYPED } from '../app.js';
import { adjust, choiceRow, closeButton } from '../sheets/sheet.js';
import { fitted, type Line, paragraph, span, windowAround } from '../text.js';
import type { Sheet, SheetButton, SheetPlace } from '../ui.js';
import { planLines } from './alarms.js';
import type { Page } from './page.js';
import { GAP, sideBySide } from './side-by-side.js';

const TITLE = "Instructor's station";
const DELAYS = ['now', '10s', '30s', '2min'];
/** The one row of the second list, for a fault that has no place on the site as it is. */
const NOWHERE = 'nowhere just now';
/** The mark of the chosen row, and the blank after it. */
const MARK_WIDTH = 2;
/** The rows that are kept for the truth below the lists: its heading, a fault, and the start of what that did. */
const LEAST_FOR_TRUTH = 5;
/** The columns that are kept for the crew, however long the places' names are: a time and a short name. */
const LEAST_FOR_CREW = 12;

function truth(app: App, width: number): Line[] {
  const { session, trainer } = app;
  const troubles = troublesAt(app.site);
  const cause = trainer.playing?.setting.cause.replace(/\s+/g, ' ').trim();
  return [
    ...injectionLines(session).flatMap((text) => paragraph(text, width, 'text', 2)),
    ...(cause ? paragraph(`The drill's cause: ${cause}`, width) : []),
    ...troubleLines(troubles).flatMap((text) => paragraph(text, width, 'text', 2)),
    ...(troubles.length > 0 ? planLines(app.advisor.plan, troubles, width) : []),
  ];
}

function truthHeading(width: number): Line {
  const heading = 'The truth ';
  return [span(heading, 'title'), span('─'.repeat(width - heading.length), 'border')];
}

/** A heading, and as many of the latest commands as fit under it. */
function crewBlock({ session }: App, width: number, height: number): Line[] {
  const rows = crewRows(session).slice(-height);
  const aligned = columns(rows);
  const texts = aligned.every((text) => text.length <= width) ? aligned : rows.map((row) => row.join(' '));
  const entries = texts.map((text) => paragraph(text, width, 'text', 2));
  while (entries.length > 1 && entries.flat().length >= height) entries.shift();
  const idle =
    session.guests.size > 0 ? 'Nothing yet.' : 'No guest has joined. "help share" says how one can.';
  const heading = 'What the crew has done';
  return [
    [span(heading.length <= width ? heading : 'The crew', 'title')],
    ...(entries.length > 0 ? entries.flat() : paragraph(idle, width, 'dim')),
  ].slice(0, height);
}

interface List {
  heading: string;
  labels: string[];
  chosen: number;
  hasCursor: boolean;
  choose(index: number): void;
}

/** Exactly `height` rows. The heading says where the cursor is, if the list is longer than that. */
function listBlock(
  { heading, labels, chosen, hasCursor, choose }: List,
  width: number,
  height: number,
): Line[] {
  const { first, rows } = windowAround(labels, chosen, height - 1);
  const count = rows.length < labels.length ? `  ${chosen + 1} of ${labels.length}` : '';
  const choices = rows.map((label, at) =>
    fitted(choiceRow([span(label)], first + at === chosen, hasCursor, width), width).map((part) => ({
      ...part,
      click: () => choose(first + at),
    })),
  );
  const lines = [[span(heading, 'title'), span(count, 'dim')], ...choices];
  return Array.from({ length: height }, (_, row) => lines[row] ?? []);
}

function widthFor(labels: string[]): number {
  return MARK_WIDTH + labels.reduce((most, label) => Math.max(most, label.length), 0);
}

function unechoedButton(app: App, label: string, key: string, line: string): SheetButton {
  return { label, key, press: () => app.runAll([line], { ...TYPED, notEchoed: true }) };
}

function clockButtons(app: App): SheetButton[] {
  const { paused } = app.pacer;
  return [
    unechoedButton(app, paused ? 'Go' : 'Pause', 'p', paused ? 'go' : 'pause'),
    unechoedButton(app, 'Back', 'b', 'back'),
  ];
}

/** A drill has faults of its own, so there is only the crew to follow. */
function drillSheet(app: App, width: number, height: number): Sheet {
  // With no guest left, the host is the trainee, and must not be shown the truth.
  if (app.session.guests.size === 0)
    return { title: TITLE, body: [[span('This drill has no guest.')]], buttons: [closeButton(app)] };
  const crewHeight = Math.floor(height / 3);
  const crew = crewBlock(app, width, crewHeight);
  return {
    title: TITLE,
    page: true,
    head: [...Array.from({ length: crewHeight }, (_, row) => crew[row] ?? []), truthHeading(width)],
    body: truth(app, width),
    buttons: [...clockButtons(app), closeButton(app)],
  };
}

/**
 * A place leaves a fault's list once the fault would do nothing there, as when it has just struck. The chosen place
 * keeps its row all the same, so that the choice never falls on one that the instructor did not choose.
 */
function placeLabels({ name, places }: OfferedFault, { within, item, choice, struck }: SheetPlace): string[] {
  const labels = places.map(({ label }) => label);
  if (within === name && item !== undefined && !labels.includes(item)) labels.splice(choice, 0, item);
  // While the cursor is in the list of faults, the first place is the chosen one.
  if (within === undefined && struck?.fault === name && !labels.includes(struck.label))
    labels.unshift(struck.label);
  return labels.length > 0 ? labels : [NOWHERE];
}

/** The cursor is in the list of faults, or else `within` one fault, in the list of its places. */
function listsOf(app: App, faults: OfferedFault[], place: SheetPlace): [List, List] {
  const { choice, within, button } = place;
  const opened = faults.findIndex(({ name }) => name === within);
  const fault = opened >= 0 ? opened : Math.min(choice, faults.length - 1);
  const { name } = faults[fault];
  const labels = placeLabels(faults[fault], place);
  return [
    {
      heading: 'Fault',
      labels: faults.map(({ title }) => title),
      chosen: fault,
      hasCursor: button === undefined && opened < 0,
      choose: (index) => adjust(app, { within: undefined, choice: index, button: undefined }),
    },
    {
      heading: 'Where',
      labels,
      chosen: opened >= 0 ? Math.min(choice, labels.length - 1) : 0,
      hasCursor: button === undefined && opened >= 0,
      choose: (index) => adjust(app, { within: name, choice: index, item: labels[index], button: undefined }),
    },
  ];
}

function strikingSheet(app: App, place: SheetPlace, width: number, height: number): Sheet {
  const { setting, within } = place;
  const faults = faultsFor(app.site);
  const [faultList, placeList] = listsOf(app, faults, place);
  const { name: faultName, title, effect, places } = faults[faultList.chosen];
  const where = placeList.labels[placeList.chosen];
  const commands = places.find(({ label }) => label === where)?.commands ?? [];
  const whyNot =
    where === NOWHERE
      ? 'there is nowhere that this would do anything just now'
      : `this would do nothing at ${where} just now`;

  // Every size is the most that any fault needs, so that nothing moves with the cursor.
  const everyPlace = faults.flatMap((fault) => fault.places);
  const faultWidth = widthFor(faultList.labels);
  const besideWidth = width - faultWidth - GAP;
  const placeWidth = Math.min(
    widthFor([NOWHERE, where, ...everyPlace.map(({ label }) => label)]),
    besideWidth - GAP - LEAST_FOR_CREW,
  );
  const crewWidth = besideWidth - placeWidth - GAP;
  const effectRows = Math.max(...faults.map((fault) => wrap(fault.effect, besideWidth).length));
  const titleAndCommandRows = 2;
  const listsHeight = Math.min(Math.max(faults.length + 1, height >> 1), height - LEAST_FOR_TRUTH);
  const placesHeight = listsHeight - effectRows - titleAndCommandRows;

  const beside = [
    ...sideBySide([
      { lines: listBlock(placeList, placeWidth, placesHeight), width: placeWidth },
      { lines: crewBlock(app, crewWidth, placesHeight), width: crewWidth },
    ]),
    [span(title, 'title')],
    ...paragraph(effect, besideWidth),
    [
      span(
        commands.join(', then ') || (where === NOWHERE ? '' : 'It would do nothing there just now.'),
        'dim',
      ),
    ],
  ];
  const strike = (): void => {
    if (commands.length === 0) return app.say(`${title}: ${whyNot}.`, 'warn');
    adjust(app, { struck: { fault: faultName, label: where } });
    app.runAll(commands.map((command) => `inject ${setting ? `after ${DELAYS[setting]} ` : ''}${command}`));
  };
  return {
    title: TITLE,
    page: true,
    items: within === undefined ? faults.map(({ name }) => name) : placeList.labels,
    across: {
      footer: 'fault or place',
      move(step) {
        const [from, to] = step > 0 ? [faultList, placeList] : [placeList, faultList];
        if (from.hasCursor) to.choose(to.chosen);
        return from.hasCursor;
      },
    },
    head: [
      ...sideBySide([
        { lines: listBlock(faultList, faultWidth, listsHeight), width: faultWidth },
        { lines: beside, width: besideWidth },
      ]),
      truthHeading(width),
    ],
    body: truth(app, width),
    buttons: [
      { label: 'Strike', key: 's', press: strike },
      {
        label: setting ? `In ${DELAYS[setting]}` : 'Delay',
        key: 'd',
        press: () => adjust(app, { setting: (setting + 1) % DELAYS.length }),
      },
      unechoedButton(app, 'Reveal', 'r', 'reveal'),
      ...clockButtons(app),
      closeButton(app),
    ],
  };
}

function openStation(app: App): void {
  app.open((place, width, height) =>
    app.session.inDrill ? drillSheet(app, width, height) : strikingSheet(app, place, width, height),
  );
}

export const stationPage: Page = {
  name: 'station',
  tab: 'Station',
  keys: ['M-i'],
  does: 'Station: where an instructor causes faults',
  footer: 'station',
  dropOrder: ({ session }) => (session.guests.size > 0 ? 0 : 9),
  applies: ({ seat, session, trainer }) =>
    seat.mayGive('inject') && (!session.inDrill || (session.guests.size > 0 && !trainer.isExam)),
  command: 'show station',
  open: openStation,
};
