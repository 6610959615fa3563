// Every key.
import type { App } from './app.js';
import type { Binding, Keymap } from './binding.js';
import { transposed } from './editor.js';
import { clearEntry, edit, move, recall, remove, submit, type } from './entry.js';
import { moveDeviceCursor } from './panes/devices.js';
import { scrollOutput } from './panes/output.js';
import { toggleRun } from './panes/panel.js';
import { depositSwitches, examineSwitches, toggleRegisters } from './panes/processor.js';
import { openAbort } from './sheets/abort.js';
import { openHelp } from './sheets/help.js';
import { openMasterClear } from './sheets/master-clear.js';
import {
  moveAcross,
  moveInSheet,
  nextButton,
  pressByKey,
  pressFocused,
  scrollSheet,
} from './sheets/sheet.js';
import { TrafficView } from './traffic-view.js';
import { type Focus, FOCUS_ORDER } from './ui.js';

const SLOW_MOTION = 'speed 1/1000';

function focusOn(app: App, focus: Focus): void {
  app.update((ui) => (ui.focus = focus));
}

/** Through each panel in turn, then the devices, the log and the output. */
function cycleFocus(app: App, step: 1 | -1): void {
  const panels = app.state.cpus.length;
  const stops = panels + FOCUS_ORDER.length - 1;
  const from = app.ui.focus === 'entry' ? app.cpu.index : panels - 1 + FOCUS_ORDER.indexOf(app.ui.focus);
  const to = (from + step + stops) % stops;
  if (to < panels) app.select(to);
  else focusOn(app, FOCUS_ORDER[to - panels + 1]);
}

/** Undoes the innermost thing: a running command, then a focus away from the entry line. */
function escape(app: App): void {
  if (app.pacer.jobs.length > 0) {
    app.pacer.cancelJobs();
    app.say('Stopped.', 'warn');
  }
  if (app.ui.focus === 'entry' && app.state.cpus.some(({ copies }) => copies.length > 0)) app.run('cancel');
  if (app.ui.focus === 'traffic') new TrafficView(app).follow();
  app.update((ui) => Object.assign(ui, { focus: 'entry', output: { back: 0, wanted: 0 } }));
}

/** A pair of keys, or several pairs, that do the same thing backwards and forwards. */
function pair(
  back: string[],
  forward: string[],
  does: string,
  run: (app: App, step: 1 | -1) => void,
): Binding {
  return { keys: [...back, ...forward], does, run: (app, key) => run(app, back.includes(key) ? -1 : 1) };
}

function scrolling(view: keyof App['rows'], by: (app: App, rows: number) => void, page = by): Binding[] {
  return [
    pair(['up', 'k'], ['down', 'j'], 'Up or down a row', by),
    pair(['pageup'], ['pagedown'], 'Up or down a page', (app, step) => page(app, step * app.rows[view])),
    pair(['home', 'g'], ['end', 'G'], 'To the start or the end', (app, step) =>
      page(app, step * Number.MAX_SAFE_INTEGER),
    ),
  ];
}

function moveInTraffic(app: App, rows: number): void {
  const view = new TrafficView(app);
  if (Math.abs(rows) < Number.MAX_SAFE_INTEGER) view.move(rows);
  else if (rows > 0) view.follow();
  else view.moveTo({ index: 0, step: 0 });
}

export const KEYMAP: Keymap = {
  anywhere: [
    { keys: ['f1'], does: 'Help', footer: 'help', run: (app) => openHelp(app, KEYMAP) },
    {
      keys: ['f4'],
      does: 'Slow motion, or full speed again',
      footer: ({ session }) => (session.speed < 1 ? 'fast' : 'slow'),
      spare: 1,
      run: (app) => app.run(app.session.speed < 1 ? 'speed 1' : SLOW_MOTION),
    },
    {
      keys: ['f5'],
      does: 'Pause the clock, or go on',
      footer: ({ session }) => (session.paused ? 'go' : 'pause'),
      spare: 2,
      run: (app) => app.run(app.session.paused ? 'go' : 'pause'),
    },
    { keys: ['f6'], does: 'Forward one moment', footer: 'step', spare: 3, run: (app) => app.run('step') },
    {
      keys: ['f8'],
      does: "The selected panel's ABORT button",
      footer: 'abort',
      run: (app) => openAbort(app, app.cpu),
    },
    {
      keys: ['f9'],
      does: 'Its MASTER CLEAR button',
      footer: 'master clear',
      run: (app) => openMasterClear(app, app.cpu),
    },
    { keys: ['M-h'], does: 'Its HALT or RUN button', run: (app) => toggleRun(app, app.cpu) },
    { keys: ['M-s'], does: 'Its STEP button: one instruction', run: (app) => app.run('single') },
    {
      keys: ['M-e'],
      does: 'Its EXAM button: examine the address on the switches',
      run: (app) => examineSwitches(app, app.cpu),
    },
    {
      keys: ['M-p'],
      does: 'Its DEP button: deposit the switches there',
      run: (app) => depositSwitches(app, app.cpu),
    },
    { keys: ['M-r'], does: 'The other eight registers', run: toggleRegisters },
    {
      keys: [...'123456789'].map((digit) => `M-${digit}`),
      shown: 'Alt-1…9',
      does: 'Select a panel',
      run: (app, key) => app.select(Number(key.slice(-1)) - 1),
    },
    {
      ...pair(['S-tab'], ['tab'], 'The panel or pane before or after', cycleFocus),
      shown: 'Tab',
      footer: 'next pane',
      spare: 4,
    },
    { keys: ['M-l'], does: 'To the traffic log', run: (app) => focusOn(app, 'traffic') },
    { keys: ['escape'], does: 'Stop a running command or copy; back to the entry line', run: escape },
    { keys: ['C-l'], does: 'Redraw the screen', run: (app) => app.host.redraw() },
    { keys: ['C-z'], does: 'Suspend', run: (app) => app.host.suspend() },
    { keys: ['C-c'], does: 'Leave at once, with exit status 130', run: (app) => app.host.interrupt() },
    { keys: ['f10'], does: 'Quit', footer: 'quit', run: (app) => app.run('quit') },
  ],
  entry: [
    { keys: ['enter'], does: 'Run the line', run: submit },
    pair(['up', 'C-p'], ['down', 'C-n'], 'An earlier or later line', recall),
    pair(['left', 'C-b'], ['right', 'C-f'], 'Back or forward a character', (app, step) =>
      move(app, step < 0 ? 'left' : 'right'),
    ),
    pair(['M-b', 'C-left', 'M-left'], ['M-f', 'C-right', 'M-right'], 'Back or forward a word', (app, step) =>
      move(app, step < 0 ? 'wordLeft' : 'wordRight'),
    ),
    pair(['home', 'C-a'], ['end', 'C-e'], 'To the start or the end', (app, step) =>
      move(app, step < 0 ? 'start' : 'end'),
    ),
    pair(['backspace'], ['delete', 'C-d'], 'Delete a character', (app, step) =>
      remove(app, step < 0 ? 'left' : 'right'),
    ),
    pair(['M-backspace'], ['M-d'], 'Cut a word', (app, step) =>
      remove(app, step < 0 ? 'wordLeft' : 'wordRight'),
    ),
    { keys: ['C-w'], does: 'Cut back to a blank', run: (app) => remove(app, 'blankLeft') },
    pair(['C-u'], ['C-k'], 'Cut to the start or the end', (app, step) =>
      remove(app, step < 0 ? 'start' : 'end'),
    ),
    { keys: ['C-y'], does: 'Put back what was cut', run: (app) => type(app, app.ui.killed) },
    { keys: ['C-t'], does: 'Swap two characters', run: (app) => edit(app, transposed) },
    { keys: ['C-g'], does: 'Empty the line', run: clearEntry },
    pair(['pageup'], ['pagedown'], 'Scroll the output', (app, step) =>
      scrollOutput(app, step * app.rows.output),
    ),
  ],
  devices: scrolling('devices', moveDeviceCursor),
  traffic: [
    ...scrolling('traffic', moveInTraffic),
    {
      keys: ['enter', ' '],
      does: "Open or close a transaction's steps",
      footer: 'steps',
      run: (app) => new TrafficView(app).toggle(),
    },
  ],
  output: scrolling('output', scrollOutput),
  sheet: [
    { keys: ['escape', 'q'], does: 'Close', footer: 'close', run: (app) => app.close() },
    {
      keys: ['enter', ' '],
      does: 'Press the marked button',
      footer: 'press the marked button',
      run: pressFocused,
    },
    { ...pair(['S-tab'], ['tab'], 'Mark another button', nextButton), shown: 'Tab', footer: 'next button' },
    {
      ...pair(['left'], ['right'], 'Another tab, or another button', moveAcross),
      shown: '←→',
      footer: 'across',
    },
    ...scrolling('sheet', moveInSheet, scrollSheet),
  ],
};

/** These work even over a sheet. */
const ALWAYS = ['C-c', 'C-z', 'C-l', 'f4', 'f5', 'f6', 'f7', 'f10'];

export function handleKey(app: App, key: string, text: string): void {
  const inSheet = app.ui.sheets.length > 0;
  if (inSheet && pressByKey(app, key)) return;
  const find = (bindings: readonly Binding[]): Binding | undefined =>
    bindings.find(({ keys }) => keys.includes(key));
  const binding =
    find(KEYMAP[inSheet ? 'sheet' : app.ui.focus]) ??
    (inSheet && !ALWAYS.includes(key) ? undefined : find(KEYMAP.anywhere));
  if (binding) binding.run(app, key);
  else if (text && !inSheet && app.ui.focus === 'entry') type(app, text);
}
