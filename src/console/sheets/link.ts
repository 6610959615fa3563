// A link opened: its select lines in both directions, and behind that the PDTs of both its ends.
import { parseFilter } from '../../operator/traffic/filter.js';
import { isRaised, type LinkView, linkView, SELECT_LINES, signalInWords } from '../../operator/views/link.js';
import { CABLE_WORDS } from '../../operator/views/site.js';
import type { App } from '../app.js';
import { lamp } from '../panes/lamps.js';
import { document, type Line, paragraph, span } from '../text.js';
import { closeButton } from './sheet.js';

const TABS = ['Signals', 'Tables'];

function signals({ ends: [near, far], directions, doing }: LinkView, width: number): Line[] {
  const heading = 'Select lines';
  const labelWidth = Math.max(heading.length, ...directions.map(({ from }) => `${from} drives`.length));
  const row = (label: string, lines: number): Line => [
    span(label.padEnd(labelWidth)),
    ...SELECT_LINES.flatMap((line) => [span('  '), lamp(isRaised(lines, line))]),
    span(`   ${signalInWords(lines)}`),
  ];
  const [ends, ...facts] = doing;
  return [
    ...paragraph(
      `This cable joins ${near.cpu} and ${far.cpu}. Each end signals to the other on four select lines, and on a sound link the other senses just what it drives.`,
      width,
    ),
    [],
    [span(`${heading.padEnd(labelWidth)} ${SELECT_LINES.join(' ')}   Which means`, 'title')],
    ...directions.flatMap(({ from, to, driven, sensed, remark }) => [
      row(`${from} drives`, driven),
      row(`${to} senses`, sensed),
      remark ? [span(remark, 'error')] : [],
    ]),
    [span(ends, 'title')],
    ...facts.map((text) => [span(text)]),
  ];
}

export function openLink(app: App, name: string): void {
  app.open(({ tab }, width) => {
    const view = linkView(app.seat, name);
    if (!view) return { title: 'The site no longer has this link', body: [], buttons: [closeButton(app)] };
    const showTraffic = (): void => {
      app.update((ui) => {
        ui.sheets = [];
        Object.assign(ui.traffic, {
          cursor: null,
          filter: { text: name, test: parseFilter(name, app.site) },
        });
      });
      app.focusOn('traffic');
    };
    const verb = view.cable === 'plugged' ? 'Unplug' : 'Plug';
    const repairs = view.ends.flatMap(({ cpu, controller }, end) =>
      app.seat.mayActOn({ name: cpu })
        ? { label: `Repair ${cpu}`, key: `${end + 1}`, press: () => app.run(`repair ${cpu}.${controller}`) }
        : [],
    );
    return {
      title: `Link ${name} · ${CABLE_WORDS[view.cable] || 'plugged in'}`,
      page: true,
      tabs: TABS,
      body: tab === 0 ? signals(view, width) : document(view.tables, width),
      buttons: [
        closeButton(app),
        { label: 'Traffic', key: 't', press: showTraffic },
        // To offer Plug for a silent cable would be to say that it has been pulled.
        ...(view.cable === 'silent'
          ? []
          : [{ label: verb, key: 'u', press: () => app.run(`${verb.toLowerCase()} ${name}`) }]),
        ...repairs,
      ],
    };
  });
}
