// The keys that work wherever the focus is.
import { copyProgress } from '../../operator/views/progress.js';
import { couldObserve } from '../../operator/views/welcome.js';
import type { App } from '../app.js';
import { clearEntry, entryOf } from '../entry.js';
import { PAGES } from '../pages/index.js';
import type { Page } from '../pages/page.js';
import { toggleRun } from '../panes/panel.js';
import { depositSwitches, examineSwitches, toggleRegisters } from '../panes/processor.js';
import { dismissPrompt } from '../prompt.js';
import { openAbort } from '../sheets/abort.js';
import { openMasterClear } from '../sheets/master-clear.js';
import { askToQuit } from '../sheets/quit.js';
import { openRexForm } from '../sheets/rex-form.js';
import { FOCUS_ORDER } from '../ui.js';
import { type Binding, pair } from './binding.js';

const SLOW_MOTION = 'speed 1/1000';

/** Through each panel in turn, then the devices, the log and the output. */
export function cycleFocus(app: App, step: 1 | -1): void {
  const panels = app.cpus.length;
  const stops = panels + FOCUS_ORDER.length - 1;
  const from = app.ui.focus === 'entry' ? app.cpu.index : panels - 1 + FOCUS_ORDER.indexOf(app.ui.focus);
  const to = (from + step + stops) % stops;
  if (to < panels) app.select(to);
  else app.focusOn(FOCUS_ORDER[to - panels + 1]);
}

/** Leaves a pane. On the entry line, stops whatever command or copy is running. */
function escape(app: App): void {
  app.frontend.stopDemonstration();
  // With nothing of its own running, the host stops the guests' commands.
  const owner =
    !app.duties || app.pacer.isBusy(app.seat) || app.session.guests.size === 0 ? app.seat : undefined;
  if (app.ui.focus === 'entry' && app.pacer.isBusy(owner)) {
    app.pacer.cancelJobs(owner);
    app.say('Stopped.', 'warn');
  }
  if (app.ui.focus === 'entry' && copyProgress(app.site).length > 0) app.run('cancel');
  app.update((ui) => {
    Object.assign(ui, { focus: 'entry', completion: null, output: { wanted: 0 } });
    ui.traffic.cursor = null;
  });
}

function interrupt(app: App): void {
  if (app.ui.prompt) dismissPrompt(app);
  else if (entryOf(app).text) clearEntry(app);
  else app.frontend.interrupt();
}

function keyOfPage(page: Page): Binding {
  return { ...page, run: (app) => (page.command ? app.run(page.command) : page.open(app)) };
}

export const ESCAPE: Binding = {
  keys: ['escape'],
  does: 'Back to the entry line; there, stop a running command or copy',
  run: escape,
};

export const ANYWHERE: Binding[] = [
  ...PAGES.map(keyOfPage),
  {
    keys: ['f4'],
    does: 'Slow motion, or real time again',
    footer: ({ pacer }) => (pacer.speed < 1 ? 'fast' : 'slow'),
    dropOrder: 2,
    overSheets: true,
    run: (app) => app.run(app.pacer.speed < 1 ? 'speed 1' : SLOW_MOTION),
  },
  {
    keys: ['f5'],
    does: 'Pause the clock, or go on',
    footer: ({ pacer }) => (pacer.paused ? 'go' : 'pause'),
    dropOrder: ({ pacer }) => (pacer.paused ? 0 : 3),
    overSheets: true,
    run: (app) => app.run(app.pacer.paused ? 'go' : 'pause'),
  },
  {
    keys: ['f6'],
    does: 'Forward one moment',
    footer: 'step',
    dropOrder: ({ pacer }) => (pacer.paused ? 0 : 4),
    overSheets: true,
    run: (app) => app.run('step'),
  },
  {
    keys: ['f7'],
    does: 'Back one moment',
    footer: 'back',
    dropOrder: ({ pacer }) => (pacer.paused ? 0 : 4),
    overSheets: true,
    run: (app) => app.run('back'),
  },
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
  {
    keys: ['C-x'],
    does: 'Its REX button: a form for any request',
    footer: 'REX',
    dropOrder: 7,
    run: openRexForm,
  },
  {
    keys: ['C-s'],
    does: 'Start the observing site, on the built-in site with no programs',
    applies: ({ site, seat, trainer }) => !trainer.open && seat.mayGive('do') && couldObserve(site),
    run: (app) => app.run('do observing'),
  },
  { keys: ['M-h'], does: 'Its HALT or RUN button', run: (app) => toggleRun(app, app.cpu) },
  {
    keys: ['M-s'],
    does: 'Its STEP button: one instruction',
    overSheets: true,
    run: (app) => app.run('single'),
  },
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
    shown: 'Alt-1 to 9',
    does: 'Select a panel',
    run: (app, key) => app.select(Number(key.slice(-1)) - 1),
  },
  {
    ...pair(['S-tab'], ['tab'], 'The panel or pane before or after', cycleFocus),
    footerKey: 'Tab',
    footer: 'next pane',
    dropOrder: 5,
  },
  {
    keys: ['M-l'],
    does: 'To the traffic log',
    footer: 'log',
    dropOrder: 6,
    run: (app) => app.focusOn('traffic'),
  },
  { keys: ['M-g'], does: 'To the device grid', run: (app) => app.focusOn('devices') },
  {
    keys: ['C-v'],
    does: 'Take the next key with Alt, where there is none, as on a Mac',
    overSheets: true,
    run: (app) => app.update((ui) => (ui.alt = true)),
  },
  ESCAPE,
  { keys: ['C-l'], does: 'Redraw the screen', overSheets: true, run: (app) => app.frontend.redraw() },
  { keys: ['C-z'], does: 'Suspend', overSheets: true, run: (app) => app.frontend.suspend() },
  {
    keys: ['C-c'],
    does: 'Clear what is half typed; with nothing typed, leave at once with exit status 130',
    overSheets: true,
    run: interrupt,
  },
  {
    keys: ['f10'],
    does: 'Quit, asking first if a tape or disk would be lost',
    footer: 'quit',
    overSheets: true,
    run: askToQuit,
  },
];
