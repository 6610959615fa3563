// What F1 opens on: the selected CPU's own panel with its parts labelled, and the marks that the screen uses.
import { panelOf } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { PANEL_HEIGHT, PANEL_WIDTH } from '../layout.js';
import { lamp } from '../panes/lamps.js';
import { panelPane } from '../panes/panel.js';
import { fitted, type Line, padded, paragraph, span, widthOf } from '../text.js';

/** For each row of the panel: a label that fits beside it at 80 columns, and a fuller one. */
const LABELS: [brief: string, full: string][] = [
  ['Tab: next CPU', 'One CPU. Tab, a click or Alt-2 selects another.'],
  ['lamps; links', "Left: its program's address, and the word there."],
  ['', "Right: each link's signal lamps, and its load."],
  ['switches', 'Sixteen switches, for EXAM and DEP. Click one.'],
  ['its tasks', 'Its tasks. OP is you, and LKT serves other CPUs.'],
  ['code or alarm', 'Its next instruction, or else what is wrong with it.'],
  ['its buttons', 'Its buttons. Click, or press F9, F8, Alt-H or Ctrl-X.'],
  ['type here', 'Type commands here. Tab completes a word.'],
  ['registers', "Its program's registers, when it has a program."],
];

function labelledPanel(app: App, width: number): Line[] {
  const rect = { x: 0, y: 0, width: PANEL_WIDTH, height: PANEL_HEIGHT };
  const {
    title = [],
    corner = [],
    foot = [],
    lines,
  } = panelPane(app, panelOf(app.seat, app.cpu.index), rect);
  const rule = (left: string, middle: Line, end: Line, right: string): Line => {
    const dashes = '─'.repeat(Math.max(0, PANEL_WIDTH - 2 - widthOf([...padded(middle), ...padded(end)])));
    return [
      span(left, 'border'),
      ...padded(middle),
      span(dashes, 'border'),
      ...padded(end),
      span(right, 'border'),
    ];
  };
  const rows = [
    rule(
      '┌',
      title.map((part) => ({ ...part, role: 'title' })),
      corner,
      '┐',
    ),
    ...lines.map((line): Line => [
      span('│ ', 'border'),
      ...fitted(line, PANEL_WIDTH - 3),
      span('│', 'border'),
    ]),
    rule('└', foot, [], '┘'),
  ];
  const room = width - PANEL_WIDTH - ' ← '.length;
  const isRoomy = LABELS.every(([, full]) => full.length <= room);
  // It is a picture here, so nothing on it can be pressed.
  return rows.map((row, at) => [
    ...row.map(({ text, role }) => span(text, role)),
    span(LABELS[at][Number(isRoomy)] && ' ← ', 'dim'),
    span(LABELS[at][Number(isRoomy)]),
  ]);
}

function legend(width: number): Line[] {
  const entry = (mark: Line, text: string): Line[] =>
    paragraph(text, width - 9).map((row, at) => [...fitted(at === 0 ? mark : [], 9), ...row]);
  return [
    ...entry(
      [span('node', 'title')],
      'One request. It goes to the far CPU, whose task LKT sends it home. If LKT cannot, it is trapped until both CPUs are master cleared.',
    ),
    ...entry([span('[CAUSE]', 'alarm')], 'The trouble began here. Plain red words mark those that suffer.'),
    ...entry(
      [lamp(true), span(' '), lamp(false, true), span(' '), lamp(false)],
      'A lamp that is lit, was lit a moment ago, or is dark.',
    ),
    ...entry([span('19/s')], 'The transactions that crossed a link in the last second.'),
    ...entry([span('▸ ×336', 'dim')], 'In the log: one line for 336 repeats. A click opens it.'),
    ...entry([span('✓', 'good'), span(' '), span('!', 'error')], 'It went well, or something is wrong.'),
  ];
}

export function overview(app: App, width: number, height: number): Line[] {
  const [panel, marks] = [labelledPanel(app, width), legend(width)];
  const gap: Line[] = panel.length + marks.length + 2 <= height ? [[]] : [];
  return [...gap, ...panel, ...gap, ...marks];
}
