// The alarm list: every alarm under its root cause, with the recovery plan beside them.
import { SECOND } from '../../base/time.js';
import { PlanPlace } from '../../operator/checklist/plan-place.js';
import type { SeenTrouble } from '../../operator/secrecy/sight.js';
import { headerOf } from '../../operator/traffic/decode.js';
import type { Entry } from '../../operator/traffic/entry.js';
import {
  alarmCount,
  allClearLines,
  byRoot,
  silencesUnder,
  symptomAndCause,
} from '../../operator/views/trouble.js';
import { unwritableFiles } from '../../operator/views/unwritable.js';
import { costInWords, hasteWarnings, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf } from '../../recovery/plan/step.js';
import { type App, TYPED } from '../app.js';
import { openLink } from '../sheets/link.js';
import { adjust, choiceRow, closeButton, commandButton } from '../sheets/sheet.js';
import { openTransaction } from '../sheets/transaction.js';
import { type Line, paragraph, paragraphAfter, span, windowAround } from '../text.js';
import { TrafficView } from '../traffic-view.js';
import type { Sheet, SheetButton, SheetPlace } from '../ui.js';
import type { Page } from './page.js';
import { sideBySide } from './side-by-side.js';

/** From this width, both the list and the plan can have lines long enough to read. */
const SIDE_BY_SIDE_WIDTH = 110;
/** A narrower page has no room for Close beside the plan's buttons. The footer still offers Esc. */
const ALL_BUTTONS_WIDTH = 96;
const DIVIDER = span(' │ ', 'border');
/** Room for "99 min ago". */
const AGE_WIDTH = 10;

function age(ns: number): string {
  const seconds = ns / SECOND;
  if (seconds < 0.1) return 'just now';
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s ago`;
  return seconds < 6000 ? `${Math.floor(seconds / 60)} min ago` : `${Math.floor(seconds / 3600)} h ago`;
}

/**
 * Goes to the page of a link that is itself at fault, or to the log line of the alarm's node or link. Failing those, it
 * goes to the inspector if the alarm has a node, and otherwise to its CPU's panel.
 */
function goTo(app: App, { kind, cpu, link, node }: SeenTrouble): void {
  app.update((ui) => Object.assign(ui, { sheets: [], traffic: { ...ui.traffic, filter: null } }));
  app.select(app.cpus.findIndex(({ name }) => name === cpu));
  if (link && (kind === 'link-hung' || kind === 'hardware-fault')) return openLink(app, link);
  const concerns = (entry: Entry): boolean =>
    entry.is === 'transaction' &&
    entry.link === link &&
    (node === undefined || headerOf(entry)?.node === node);
  if (link && new TrafficView(app).showLatest(concerns)) {
    app.focusOn('traffic');
    if (node !== undefined) openTransaction(app, 'Node');
  } else if (node !== undefined) app.openPage('inspector');
}

export function planLines(plan: Plan | undefined, troubles: readonly SeenTrouble[], width: number): Line[] {
  const heading = span('Recovery plan', 'title');
  if (!plan) return [[heading], [span('It is being worked out.', 'dim')]];
  const trapped = troubles.filter(({ kind }) => kind === 'trapped-node').length;
  const relayed =
    plan.lost > 0 && trapped > plan.lost
      ? ' (A request that is passed on has a node in each CPU on its way.)'
      : '';
  return [
    [heading],
    ...(plan.steps.length > 0 ? paragraph(`It ${costInWords(plan)}.${relayed}`, width) : []),
    ...plan.steps.flatMap((step, at) => [
      ...paragraph(`${String(at + 1).padStart(2)}  ${commandOf(step)}`, width, 'paper', 4),
      ...(step.reason === plan.steps[at - 1]?.reason ? [] : paragraph(`      ${step.reason}`, width, 'dim')),
    ]),
    ...[...hasteWarnings(plan), ...whyNoPlan(plan)].flatMap((text) =>
      paragraphAfter(span('!', 'error'), `${text}.`, width),
    ),
  ];
}

/** Its kind and its age, and under them what it is. */
function alarmRows(app: App, trouble: SeenTrouble, place: SheetPlace, at: number, width: number): Line[] {
  const heading = [
    span((trouble.alias ?? trouble.kind).padEnd(width - 2 - AGE_WIDTH), 'error'),
    span(age(app.onsets.ageNs(trouble)).padStart(AGE_WIDTH), 'dim'),
  ];
  const choose = (): void =>
    at === place.choice ? goTo(app, trouble) : adjust(app, { choice: at, button: undefined });
  return [
    choiceRow(heading, at === place.choice, place.button === undefined, width),
    ...paragraph(`    ${symptomAndCause(trouble)}`, width),
    ...silencesUnder(trouble).flatMap((text) => paragraph(`    ${text}`, width, 'dim')),
  ].map((row) => row.map((part) => ({ ...part, click: choose })));
}

/** The alarms in the order that they are listed, and as many of their rows as fit, around the chosen one. */
function alarmList(
  app: App,
  place: SheetPlace,
  width: number,
  height: number,
): { listed: SeenTrouble[]; rows: Line[] } {
  const listed: SeenTrouble[] = [];
  const all: Line[] = [];
  const headings = new Set<number>();
  let chosenRow = 0;
  for (const [root, group] of byRoot(app.troubles)) {
    if (all.length > 0) all.push([]);
    if (root) all.push(...paragraphAfter(span('[CAUSE]', 'alarm'), root, width));
    // The alarm that is nearest to the cause heads its group.
    const isAtRoot = ({ cpu, root }: SeenTrouble): number => Number(root?.cpu === cpu);
    for (const trouble of group.toSorted((a, b) => isAtRoot(b) - isAtRoot(a))) {
      if (listed.length <= place.choice) chosenRow = all.length;
      headings.add(all.length);
      all.push(...alarmRows(app, trouble, place, listed.length, width));
      listed.push(trouble);
    }
  }
  if (all.length <= height) return { listed, rows: all };
  const position = [
    span(`  This is alarm ${place.choice + 1} of ${listed.length}: ↑↓ shows the others.`, 'dim'),
  ];
  const { first, rows } = windowAround(all, chosenRow + 1, height - 1);
  // A heading on the last row would have nothing under it.
  if (headings.has(first + rows.length - 1)) rows[rows.length - 1] = [];
  return { listed, rows: [...rows, position] };
}

/**
 * Some steps are taken together, such as a clear and what prepares for it. The label counts them, so that nobody is
 * surprised by a clear.
 */
function nextStepLabel({ checklist }: App, plan: Plan | undefined): string {
  const count = plan?.steps.length && !checklist?.isPlan ? new PlanPlace(plan, TYPED).stepsTakenTogether : 1;
  return count > 1 ? `Next steps 1-${count}` : 'Next step';
}

/** A plan that is being followed already keeps its place, and the page only makes way for it. */
function followButton(app: App): SheetButton {
  return commandButton(app, 'Follow it', 'f', ...(app.checklist?.isPlan ? [] : ['follow plan']));
}

function alarmsSheet(app: App, place: SheetPlace, width: number, height: number): Sheet {
  const { troubles, seat, plan } = app;
  if (troubles.length === 0)
    return {
      title: 'No alarms',
      page: true,
      body: [
        [],
        ...unwritableFiles(seat).flatMap(({ device, why }) => [
          ...paragraphAfter(span('!', 'error'), `${device}'s file cannot be written: ${why}.`, width),
          [],
        ]),
        ...paragraph(
          'Whatever goes wrong will be listed here under its cause, with a plan to put it right.',
          width,
        ),
        ...allClearLines(app.seat).flatMap((text) => [[], ...paragraph(text, width)]),
      ],
      buttons: [closeButton(app)],
    };
  const beside = plan !== 'withheld' && width >= SIDE_BY_SIDE_WIDTH;
  const left = beside ? width >> 1 : width;
  const right = beside ? width - left - DIVIDER.text.length : width;
  const planRows =
    plan === 'withheld'
      ? paragraph(
          'The cause and the plan are kept back, for you to work out. "help" explains each kind of alarm.',
          width,
          'dim',
        )
      : planLines(plan, troubles, right);
  // Above the plan, the list leaves it up to half the page.
  const { listed, rows } = alarmList(
    app,
    place,
    left,
    beside ? height : Math.max(height >> 1, height - 1 - planRows.length),
  );
  const chosen = listed[Math.min(place.choice, listed.length - 1)];
  return {
    title: alarmCount(troubles),
    page: true,
    items: listed.map(({ key }) => key),
    body: beside
      ? sideBySide(
          [
            { lines: rows, width: left },
            { lines: planRows, width: right },
          ],
          DIVIDER,
        )
      : [...rows, [], ...planRows],
    buttons: [
      { label: 'Look', key: 'g', press: () => goTo(app, chosen) },
      ...(plan !== 'withheld' && seat.mayGive('recover')
        ? [
            {
              label: nextStepLabel(app, plan),
              key: 'n',
              press: () => app.run(app.checklist?.isPlan ? 'next' : 'recover step'),
            },
            commandButton(app, 'Do the whole plan', 'a', 'recover'),
          ]
        : []),
      ...(plan !== 'withheld' ? [followButton(app)] : []),
      ...(plan === 'withheld' || width >= ALL_BUTTONS_WIDTH ? [closeButton(app)] : []),
    ],
  };
}

export const alarmsPage: Page = {
  name: 'alarms',
  tab: 'Alarms',
  keys: ['f11', 'M-a'],
  does: 'Alarms: what is wrong, its cause, and the plan to recover',
  footer: 'alarms',
  dropOrder: ({ troubles }) => (troubles.length > 0 ? 0 : 3),
  open: (app) => app.open((...room) => alarmsSheet(app, ...room)),
};
