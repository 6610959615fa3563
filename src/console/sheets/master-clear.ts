// The MASTER CLEAR button's dialog.
import { listOf } from '../../base/problem.js';
import { type CpuName, type Panel, panelOf } from '../../operator/views/panel.js';
import { costInWords, inOneLine, whyNoPlan } from '../../recovery/advice.js';
import { costOfClear } from '../../recovery/costs.js';
import { NOTHING_TO_DO, type Plan } from '../../recovery/plan/plan.js';
import { CURED_BY_CLEARING_BOTH } from '../../rehearsal/drill/memo-cure.js';
import type { App } from '../app.js';
import { type Line, paragraph, paragraphAfter, span } from '../text.js';
import { adjust, closeButton, commandButton } from './sheet.js';

interface Scope {
  label: string;
  cpus: CpuName[];
  names: string;
}

/** `first` is the link whose two ends are to head the list. */
function scopes(cpus: CpuName[], cpu: Panel, first?: string): Scope[] {
  const ends = cpu.links.map(({ link, far }) => {
    const pair = cpus.filter(({ index }) => index === cpu.index || index === far.index);
    return { link, label: `Both ends of ${link}`, cpus: pair, names: pair.map(({ name }) => name).join(' ') };
  });
  return [
    ...ends.filter(({ link }) => link === first),
    { label: `This CPU: ${cpu.name}`, cpus: [cpu], names: cpu.name },
    ...ends.filter(({ link }) => link !== first),
    { label: 'All CPUs', cpus, names: 'all' },
  ];
}

interface Offer {
  body: Line[];
  /** What the `y` button says and issues. */
  label: string;
  commands: string[];
  /** What the `r` button says while only the clear is to be issued. */
  afterwards: string;
}

function warnings(app: App, cpus: readonly CpuName[], width: number): Line[] {
  return costOfClear(
    app.site,
    cpus.map(({ index }) => index),
  ).flatMap((text) => paragraphAfter(span('!', 'error'), text, width));
}

function scopeOffer(app: App, { cpus, names }: Scope, runs: boolean, width: number): Offer {
  const commands = [`clear ${names}`, ...(runs ? [`run ${names}`] : [])];
  return {
    label: 'Clear',
    commands,
    afterwards: 'Run them afterwards',
    body: [
      ...paragraph(
        'A master clear makes a CPU forget its requests, its programs, and the names that it has been given. Tapes, disks and the rest of memory are kept.',
        width,
      ),
      ...warnings(app, cpus, width),
      [span(`This issues: ${commands.join(', then ')}`, 'echo')],
    ],
  };
}

/** `recover` plans afresh, so the button is right even if the site has moved on since this was drawn. */
function planOffer(app: App, plan: Plan | undefined, whole: boolean, width: number): Offer {
  const offer = {
    label: plan?.clears.length === 0 ? 'Recover' : 'Clear',
    commands: ['recover'],
    afterwards: 'Do the whole plan',
  };
  if (!plan) return { ...offer, body: [[span('The plan is being worked out.', 'dim')]] };
  const cost = warnings(
    app,
    app.cpus.filter(({ name }) => plan.clears.includes(name)),
    width,
  );
  if (!whole && plan.clears.length > 0) {
    const command = `clear ${plan.clears.join(' ')}`;
    return { ...offer, commands: [command], body: [...cost, [span(`This issues: ${command}`, 'echo')]] };
  }
  const body = [
    ...paragraph(
      `It ${costInWords(plan)}.${plan.clears.length > 0 && plan.steps.some(({ verb }) => verb === 'start') ? ' A clear stops their programs, so it starts those again.' : ''}`,
      width,
    ),
    ...whyNoPlan(plan).flatMap((text) => paragraphAfter(span('!', 'error'), `${text}.`, width)),
    ...paragraph(`This issues: ${inOneLine(plan) || 'nothing'}`, width, 'echo', 2),
  ];
  return { ...offer, body };
}

function planLabel(plan: Plan | undefined): string {
  return `As the recovery plan says${plan ? `: ${listOf(plan.clears, 'and') || 'none'}` : ''}`;
}

/** A link of this CPU's whose two ends the memo would clear, whichever end has the alarm. Its own alarms come first. */
function linkToClear(app: App, { index, name }: CpuName): string | undefined {
  const { links } = panelOf(app.seat, index);
  const alarms = app.troubles.filter(
    ({ kind, link }) => CURED_BY_CLEARING_BOTH.includes(kind) && links.some((each) => each.link === link),
  );
  return (alarms.find(({ cpu }) => cpu === name) ?? alarms.at(0))?.link;
}

export function openMasterClear(app: App, { index, name }: CpuName): void {
  // On a site in trouble the plan comes first. A drill shows none, so there it is the memo's cure.
  const { seat } = app;
  const planRows = app.troubles.length > 0 && app.plan !== 'withheld' && seat.mayGive('recover') ? 1 : 0;
  const first = planRows ? undefined : linkToClear(app, { index, name });
  app.open(({ choice, thenRun = true }, width) => {
    const cpu = panelOf(app.seat, (app.cpus[index] ?? app.cpu).index);
    const choices = scopes(app.cpus, cpu, first).filter(({ cpus }) =>
      cpus.every((each) => each.index === cpu.index || seat.mayActOn(each)),
    );
    const plan = app.troubles.length > 0 ? (app.plan === 'withheld' ? undefined : app.plan) : NOTHING_TO_DO;
    const { body, label, commands, afterwards } =
      choice < planRows
        ? planOffer(app, plan, thenRun, width)
        : scopeOffer(app, choices[choice - planRows] ?? choices[0], thenRun, width);
    return {
      title: 'Master clear: choose the CPUs',
      items: [...(planRows ? ['plan'] : []), ...choices.map((each) => each.label)],
      choices: [...(planRows ? [planLabel(plan)] : []), ...choices.map((each) => each.label)].map((text) => [
        span(text),
      ]),
      body,
      buttons: [
        commandButton(app, label, 'y', ...commands),
        {
          label: thenRun ? `Stop after the clear` : afterwards,
          key: 'r',
          press: () => adjust(app, { thenRun: !thenRun }),
        },
        closeButton(app, 'Cancel'),
      ],
    };
  });
}
