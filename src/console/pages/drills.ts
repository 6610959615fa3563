// The drill picker, the briefing and the debrief.
import { columns } from '../../base/layout.js';
import type { Role } from '../../formats/theme.js';
import { enquote } from '../../formats/tokens.js';
import { debriefLines, LANDMARKS } from '../../rehearsal/drill/debrief-text.js';
import type { Landmark } from '../../rehearsal/drill/debrief.js';
import { allDrills } from '../../rehearsal/drill/library.js';
import { attemptRows } from '../../rehearsal/drill/report.js';
import type { App } from '../app.js';
import { goalSpans } from '../panes/goals.js';
import { closeButton, commandButton } from '../sheets/sheet.js';
import { document, type Line, paragraph, span } from '../text.js';
import type { SheetButton } from '../ui.js';
import type { Page } from './page.js';

/** Lines of a paragraph are joined, unless they are indented or numbered. */
function prose(text: string, width: number): Line[] {
  const lines = text
    .trim()
    .replace(/(?<=^\S.*)\n(?=[^\s\d-])/gm, ' ')
    .split('\n');
  return lines.flatMap((line) => paragraph(line, width, line.startsWith(' ') ? 'echo' : 'text'));
}

/** The buttons that start and end drills, for a seat that may. */
function steering(app: App, buttons: SheetButton[]): SheetButton[] {
  return app.seat.mayGive('drill') ? buttons : [];
}

export function openPicker(app: App): void {
  if (!app.seat.mayGive('drill')) return app.say('The host starts the drills.');
  const drills = allDrills((message) => app.say(message, 'warn'));
  const standings = app.trainer.progress.standings(drills);
  const rows = columns(
    drills.map(({ name, title }, at) => [standings[at].startsWith('passed') ? '✓' : '', name, title]),
    1,
  );
  app.open(
    ({ choice }, width) => ({
      title: 'Drills, in teaching order',
      page: true,
      items: drills.map(({ name }) => name),
      choices: rows.map((row) => [span(row)]),
      body: [
        [
          span(
            standings[choice] || 'not yet tried',
            standings[choice].startsWith('passed') ? 'good' : 'text',
          ),
        ],
        ...paragraph('Your own site is put aside until you leave the drills.', width, 'dim'),
      ],
      buttons: [
        commandButton(
          app,
          'Start',
          's',
          `drill ${/^[\w-]+$/.test(drills[choice].name) ? drills[choice].name : enquote(drills[choice].name)}`,
        ),
        { label: 'Attempts', key: 'a', press: () => openAttempts(app) },
        closeButton(app),
      ],
    }),
    {
      choice: Math.max(
        0,
        standings.findIndex((standing) => !standing.startsWith('passed')),
      ),
    },
  );
}

function openAttempts(app: App): void {
  const rows = columns(attemptRows(app.trainer.progress.read().attempts).reverse(), 1);
  app.update((ui) => (ui.sheets = []));
  app.open(({ choice }) => ({
    title: 'Recorded attempts, the latest first',
    page: true,
    items: rows,
    choices: rows.map((row) => [span(row)]),
    body: rows.length > 0 ? [] : [[span('No attempt has been recorded.', 'dim')]],
    buttons: [
      ...(rows.length > 0 ? [commandButton(app, 'Replay', 'r', `replay ${rows.length - choice}`)] : []),
      closeButton(app),
    ],
  }));
}

const LANDMARK_ROLES: Record<Landmark['kind'], Role> = {
  fault: 'error',
  symptom: 'warn',
  action: 'echo',
  mistake: 'alarm',
  resumed: 'good',
};

/** Each row of the timeline takes the colour of its kind. */
function coloured(line: Line): Line {
  const kind = (Object.keys(LANDMARKS) as Landmark['kind'][]).find((each) =>
    line[0].text.includes(`  ${LANDMARKS[each].sign} ${LANDMARKS[each].label} `),
  );
  return kind ? [span(line[0].text, LANDMARK_ROLES[kind])] : line;
}

export function openBriefing(app: App): void {
  const attempt = app.trainer.playing;
  if (!attempt) return;
  const { drill, seed, briefing } = attempt.setting;
  app.open(
    (_, width) => ({
      title: `${drill.name} (seed ${seed}): ${drill.title}`,
      page: true,
      body: [
        ...prose(briefing, width),
        [],
        [span('Goals', 'title')],
        ...attempt.results().map((result) => [span('  '), ...goalSpans(result)]),
      ],
      buttons: [
        { label: attempt.enteredAny ? 'Go on' : 'Begin', key: 'enter', press: () => app.close() },
        ...(attempt.exam ? [] : [commandButton(app, 'Hint', 'h', 'hint')]),
        ...steering(app, [
          commandButton(app, 'Retry', 'r', 'retry'),
          ...(attempt.exam ? [] : [commandButton(app, 'Watch', 'w', 'demo')]),
          commandButton(app, 'Give up', 'u', 'debrief'),
        ]),
      ],
    }),
    { holdsClock: app.seat.mayGive('drill') },
  );
}

export function openDebrief(app: App, unasked = false): void {
  const { result, demonstration } = app.trainer.open ?? {};
  if (!result) return;
  const lines = debriefLines(result);
  app.open(
    (_, width) => ({
      title: demonstration ? 'Debrief of the model answer' : 'Debrief',
      page: true,
      body: [
        [span(` ${lines[0]} `, result.passed ? 'good' : 'alarm')],
        ...document(lines.slice(1), width).map(coloured),
      ],
      buttons: [
        closeButton(app),
        ...steering(app, [
          commandButton(app, 'Retry', 'r', 'retry'),
          commandButton(app, 'Watch', 'w', 'demo'),
          commandButton(app, 'Drills', 'd', 'drill'),
          commandButton(app, 'Leave', 'l', 'drill end'),
        ]),
      ],
    }),
    { unasked },
  );
}

/** F2: the page that suits the drill's stage. */
function openDrills(app: App): void {
  const { playing, open } = app.trainer;
  (playing ? openBriefing : open?.result ? openDebrief : openPicker)(app);
}

export const drillsPage: Page = {
  name: 'drills',
  tab: 'Drills',
  keys: ['f2'],
  does: "Drills: the tour and the graded exercises, or the open drill's briefing",
  footer: ({ trainer }) => (trainer.playing ? 'briefing' : 'drills'),
  open: openDrills,
};
