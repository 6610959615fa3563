// The drill picker, the briefing and the debrief.
import { columns } from '../../base/layout.js';
import type { Attempt } from '../../rehearsal/drill/attempt.js';
import { drillLine } from '../../rehearsal/drill/commands.js';
import { debriefBody, type DebriefLine, paceInWords, verdictOf } from '../../rehearsal/drill/debrief-text.js';
import type { Debrief } from '../../rehearsal/drill/debrief.js';
import { allDrills } from '../../rehearsal/drill/library.js';
import { MOST_GUESSES } from '../../rehearsal/drill/mending.js';
import { ATTEMPT_HEADINGS, attemptRows } from '../../rehearsal/drill/report.js';
import type { App } from '../app.js';
import { goalSpans } from '../panes/goals.js';
import { closeButton, commandButton } from '../sheets/sheet.js';
import { HANG, type Line, paragraph, span } from '../text.js';
import type { SheetButton } from '../ui.js';
import type { Page } from './page.js';

/** Lines of a paragraph are joined, unless they are indented or begin with a digit or a dash. */
function prose(text: string, width: number): Line[] {
  const lines = text
    .trim()
    .replace(/(?<=^\S.*)\n(?=[^\s\d-])/gm, ' ')
    .split('\n');
  return lines.flatMap((line) => paragraph(line, width, line.startsWith(' ') ? 'echo' : 'text'));
}

/** The buttons that start and end drills, for a seat that may. */
function ifMayStartDrills(app: App, buttons: SheetButton[]): SheetButton[] {
  return app.seat.mayGive('drill') ? buttons : [];
}

/** An exam refuses the demonstration, even once it has been graded. */
function watchButton(app: App): SheetButton[] {
  return app.trainer.isExam ? [] : [commandButton(app, 'Watch', 'w', 'demo')];
}

export function openPicker(app: App): void {
  const drills = allDrills((message) => app.say(message, 'warn'));
  const standings = app.trainer.progress.standings(drills);
  const rows = columns(
    drills.map(({ name, title }, at) => [standings[at].isPassed ? '✓' : '', name, title]),
    1,
  );
  app.open(
    ({ choice }, width) => ({
      title: `Drills, in teaching order${app.trainer.isExam ? '. Each is played as an exam.' : ''}`,
      page: true,
      items: drills.map(({ name }) => name),
      choices: rows.map((row) => [span(row)]),
      body: [
        [span(standings[choice].text || 'not yet tried', standings[choice].isPassed ? 'good' : 'text')],
        ...paragraph('Your own site is put aside until you leave the drills.', width, 'dim'),
      ],
      buttons: [
        commandButton(app, 'Start', 's', drillLine(drills[choice].name)),
        { label: 'Attempts', key: 'a', press: () => openAttempts(app) },
        closeButton(app),
      ],
    }),
    {
      choice: Math.max(
        0,
        standings.findIndex(({ isPassed }) => !isPassed),
      ),
    },
  );
}

function openAttempts(app: App): void {
  const [headings, ...rows] = columns(
    [ATTEMPT_HEADINGS, ...attemptRows(app.trainer.progress.read().attempts).reverse()],
    1,
  );
  app.closeAll();
  app.open(({ choice }) => ({
    title: 'Recorded attempts, the latest first',
    page: true,
    head: rows.length > 0 ? [[span(`  ${headings}`, 'dim')]] : [],
    items: rows,
    choices: rows.map((row) => [span(row)]),
    body: rows.length > 0 ? [] : [[span('No attempt has been recorded.', 'dim')]],
    buttons: [
      ...(rows.length > 0 ? [commandButton(app, 'Replay', 'r', `replay ${rows.length - choice}`)] : []),
      closeButton(app),
    ],
  }));
}

/** What the goals that every drill shares will allow. */
function allowances({ countsGuesses, keepsWorkGoing, setting }: Attempt): string {
  const guesses = `Up to ${MOST_GUESSES} commands may have nothing to mend.`;
  const output = `You may miss as much as ${paceInWords(setting.drill.pace)}.`;
  return [...(countsGuesses ? [guesses] : []), ...(keepsWorkGoing ? [output] : [])].join(' ');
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
        ...(allowances(attempt) ? paragraph(`  ${allowances(attempt)}`, width, 'dim') : []),
      ],
      buttons: [
        { label: attempt.timeline.hasCommands ? 'Go on' : 'Begin', key: 'enter', press: () => app.close() },
        ...(app.trainer.isExam ? [] : [commandButton(app, 'Hint', 'h', 'hint')]),
        ...ifMayStartDrills(app, [
          commandButton(app, 'Retry', 'r', 'retry'),
          ...watchButton(app),
          commandButton(app, 'Give up', 'u', 'debrief'),
        ]),
      ],
    }),
    { holdsClock: app.seat.mayGive('drill') },
  );
}

/** A rule above and below the verdict, in its colour, makes it stand out in every theme. */
function banner(result: Debrief, width: number): Line[] {
  const role = result.passed ? 'good' : 'error';
  const rule = [span('━'.repeat(width), role)];
  return [
    rule,
    [span(`  ${verdictOf(result)}   `, role), span(`${result.drill}, seed ${result.seed}`, 'title')],
    rule,
  ];
}

function debriefRows({ text, is, trouble }: DebriefLine, width: number): Line[] {
  const [first, ...rest] = paragraph(text, width, is === 'heading' ? 'title' : 'text', is ? 0 : HANG);
  const row = first[0].text;
  const at = trouble ? row.indexOf(trouble) : -1;
  if (!trouble || at < 0) return [first, ...rest];
  return [[span(row.slice(0, at)), span(trouble, 'error'), span(row.slice(at + trouble.length))], ...rest];
}

export function openDebrief(app: App, unasked = false): void {
  const { result, demonstration } = app.trainer.open ?? {};
  if (!result) return;
  const lines = debriefBody(result);
  app.open(
    (_, width) => ({
      title: demonstration ? 'Debrief of the model answer' : 'Debrief',
      page: true,
      body: [...banner(result, width), ...lines.flatMap((line) => debriefRows(line, width))],
      buttons: [
        closeButton(app),
        ...ifMayStartDrills(app, [
          commandButton(app, 'Retry', 'r', 'retry'),
          ...watchButton(app),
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
  applies: ({ seat, trainer }) => seat.mayGive('drill') || Boolean(trainer.playing ?? trainer.open?.result),
  open: openDrills,
};
