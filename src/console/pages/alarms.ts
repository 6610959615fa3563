// The alarm list: findings and outages under their root causes, with the recovery plan beside them.
import { wrap } from '../../base/layout.js';
import { SECOND } from '../../base/time.js';
import type { SeenTrouble } from '../../operator/secrecy/sight.js';
import { headerOf } from '../../operator/traffic/decode.js';
import type { Entry } from '../../operator/traffic/entry.js';
import { badgeOf, byRoot, symptomAndCause, tally } from '../../operator/views/trouble.js';
import { costInWords, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf } from '../../recovery/plan/step.js';
import type { App } from '../app.js';
import { closeButton } from '../sheets/sheet.js';
import { openTransaction } from '../sheets/transaction.js';
import { fitted, type Line, paragraph, span } from '../text.js';
import { TrafficView } from '../traffic-view.js';
import type { Page } from './page.js';

const SIDE_BY_SIDE_WIDTH = 110;
const AGE_WIDTH = 7;

function age(ns: number): string {
  const seconds = ns / SECOND;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

/** To the log line of its node or its link, or else to its CPU's panel. */
function goTo(app: App, { cpu, link, node }: SeenTrouble): void {
  app.update((ui) => Object.assign(ui, { sheets: [], traffic: { ...ui.traffic, filter: null } }));
  app.select(app.cpus.findIndex(({ name }) => name === cpu));
  const concerns = (entry: Entry): boolean =>
    entry.is === 'transaction' &&
    entry.link === link &&
    (node === undefined || headerOf(entry)?.node === node);
  if (link && new TrafficView(app).showLatest(concerns)) {
    app.focusOn('traffic');
    if (node !== undefined) openTransaction(app, 'Node');
  } else if (node !== undefined) app.openPage('inspector');
}

export function planLines(plan: Plan | undefined, width: number): Line[] {
  const heading = [span('Recovery plan', 'title')];
  if (!plan) return [heading, [span('It is being worked out.', 'dim')]];
  return [
    heading,
    ...(plan.steps.length > 0 ? paragraph(`It ${costInWords(plan)}.`, width) : []),
    ...plan.steps.flatMap((step, at) => [
      ...paragraph(
        `${String(at + 1).padStart(2)}  ${commandOf(step)}`,
        width,
        at === 0 ? 'focus' : 'echo',
        4,
      ),
      ...(step.reason === plan.steps[at - 1]?.reason ? [] : paragraph(`      ${step.reason}`, width, 'dim')),
    ]),
    ...whyNoPlan(plan).flatMap((text) => paragraph(`${text}.`, width, 'error')),
  ];
}

function troubleRows(app: App, trouble: SeenTrouble, chosen: boolean, width: number): Line[] {
  const text = symptomAndCause(trouble);
  const badge = ` ${badgeOf(trouble)} `;
  const indent = 2 + AGE_WIDTH + 1 + 11 + 1;
  return wrap(text, width - indent).map((part, row) => {
    const lead =
      row > 0
        ? [span(' '.repeat(indent))]
        : [
            span(chosen ? '▸ ' : '  ', 'focus'),
            span(`${age(app.onsets.ageNs(trouble)).padStart(AGE_WIDTH)} `, 'dim'),
            span(badge, 'alarm'),
            span(' '.repeat(12 - badge.length)),
          ];
    return [...lead, span(part, chosen ? 'selected' : 'text', () => goTo(app, trouble))];
  });
}

function openAlarms(app: App): void {
  app.update((ui) => (ui.sheets = []));
  app.open(({ choice }, width) => {
    const { troubles, seat, plan } = app;
    const title = ['Alarms', ...tally(troubles)].join(' · ');
    if (troubles.length === 0)
      return {
        title,
        page: true,
        body: [[span('The site is working: there is no finding and no outage.', 'good')]],
        buttons: [closeButton(app)],
      };
    const planned = plan !== 'withheld';
    const left = planned && width >= SIDE_BY_SIDE_WIDTH ? Math.floor(width * 0.58) : width;
    const groups = byRoot(troubles);
    const listed = [...groups.values()].flat();
    const chosen = listed[Math.min(choice, listed.length - 1)];
    const list: Line[] = [];
    const stops: number[] = [];
    for (const [root, group] of groups) {
      if (root) list.push(...paragraph(root, left, 'title'));
      for (const trouble of group) {
        stops.push(list.length);
        list.push(...troubleRows(app, trouble, trouble === chosen, left));
      }
      list.push([]);
    }
    const planRows = planned ? planLines(plan, left < width ? width - left - 3 : width) : [];
    const beside = (): Line[] =>
      Array.from({ length: Math.max(list.length, planRows.length) }, (_, row) => [
        ...fitted(list[row] ?? [], left),
        span(' │ ', 'border'),
        ...(planRows[row] ?? []),
      ]);
    return {
      title,
      page: true,
      stops,
      body: left < width ? beside() : [...list, ...planRows],
      buttons: [
        { label: 'Go to it', key: 'g', press: () => goTo(app, chosen) },
        ...(planned && seat.mayGive('recover')
          ? [
              { label: 'Next step', key: 'n', press: () => app.run('recover step') },
              { label: 'All of it', key: 'a', press: () => app.run('recover') },
            ]
          : []),
        closeButton(app),
      ],
    };
  });
}

export const alarmsPage: Page = {
  name: 'alarms',
  keys: ['f11', 'M-a'],
  does: 'The alarm list, with the recovery plan',
  footer: 'alarms',
  dropOrder: ({ troubles }) => (troubles.length > 0 ? 0 : 7),
  overSheets: true,
  open: openAlarms,
};
