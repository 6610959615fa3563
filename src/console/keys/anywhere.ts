// The keys that work wherever the focus is.
import type { CpuName } from '../../operator/views/panel.js';
import { copyProgress } from '../../operator/views/progress.js';
import { canOfferObserving } from '../../operator/views/welcome.js';
import type { App } from '../app.js';
import { clearEntry, entryOf } from '../entry.js';
import { askForPage, PAGES } from '../pages/index.js';
import type { Page } from '../pages/page.js';
import { toggleRun } from '../panes/panel.js';
import { depositSwitches, examineSwitches, toggleRegisters } from '../panes/processor.js';
import { startTasks } from '../panes/tasks.js';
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
  const { stoppable } = app;
  if (app.ui.focus === 'entry' && stoppable.length > 0) {
    for (const owner of stoppable) app.pacer.cancelJobs(owner);
    app.say('Stopped.', 'warn');
  }
  if (app.ui.focus === 'entry' && copyProgress(app.site).length > 0) app.run('cancel');
  app.update((ui) => {
    Object.assign(ui, { focus: 'entry', completion: null, output: {} });
    ui.traffic.cursor = null;
  });
}

function interrupt(app: App): void {
  if (app.ui.prompt) dismissPrompt(app);
  else if (entryOf(app).text) clearEntry(app);
  else app.frontend.interrupt();
}

function keyOfPage(page: Page): Binding {
  return { ...page, sort: 'page', overSheets: true, run: (app) => askForPage(app, page) };
}

export const ESCAPE: Binding = {
  keys: ['escape'],
  does: 'Go back to the entry line; there, stop a running command or copy',
  run: escape,
};

/** The key of one of the selected panel's buttons. */
function panelButton(binding: Omit<Binding, 'run'>, press: (app: App, cpu: CpuName) => void): Binding {
  return { ...binding, sort: 'button', run: (app) => press(app, app.cpu) };
}

/** The footer has the keys in this order, and gives up the highest `dropOrder` first. */
export const ANYWHERE: Binding[] = [
  ...PAGES.map(keyOfPage),
  {
    keys: ['f4'],
    does: 'Slow motion, or real time again',
    footer: ({ pacer }) => (pacer.speed < 1 ? 'real time' : 'slow'),
    dropOrder: ({ pacer }) => (pacer.speed < 1 ? 0 : 6),
    overSheets: true,
    run: (app) => app.run(app.pacer.speed < 1 ? 'speed 1' : SLOW_MOTION),
  },
  {
    keys: ['f5'],
    does: 'Pause the clock, or let it go on',
    footer: ({ pacer }) => (pacer.paused ? 'go' : 'pause'),
    dropOrder: ({ pacer }) => (pacer.paused ? 0 : 4),
    overSheets: true,
    run: (app) => app.run(app.pacer.paused ? 'go' : 'pause'),
  },
  {
    keys: ['f6'],
    does: 'Step the clock forward one moment',
    footer: 'step',
    dropOrder: ({ pacer }) => (pacer.paused ? 1 : 7),
    overSheets: true,
    run: (app) => app.run('step'),
  },
  {
    keys: ['f7'],
    does: 'Go back in time one moment',
    details: 'This is how to undo a command.',
    footer: 'back',
    dropOrder: ({ pacer }) => (pacer.paused ? 1 : 7),
    overSheets: true,
    run: (app) => app.run('back'),
  },
  panelButton(
    { keys: ['f8'], does: 'ABORT: stop a task of the selected CPU', footer: 'abort', dropOrder: 2 },
    openAbort,
  ),
  panelButton(
    {
      keys: ['f9'],
      does: 'MASTER CLEAR: reset the selected CPU, or both ends of a link',
      footer: 'master clear',
      dropOrder: ({ troubles }) => (troubles.length > 0 ? 0 : 1),
    },
    openMasterClear,
  ),
  panelButton(
    {
      keys: ['C-x'],
      does: 'REX: fill in a form for any request, such as to print or to read',
      footer: 'REX form',
      dropOrder: 8,
    },
    openRexForm,
  ),
  panelButton({ keys: ['M-t'], does: 'START: start the stopped tasks of the selected CPU' }, startTasks),
  panelButton({ keys: ['M-h'], does: 'HALT or RUN: stop the selected CPU, or let it go on' }, toggleRun),
  panelButton(
    { keys: ['M-s'], does: 'STEP: execute one instruction on the selected CPU', overSheets: true },
    (app) => app.run('single'),
  ),
  panelButton(
    { keys: ['M-e'], does: 'EXAM: examine the word of core whose address is on the switches' },
    examineSwitches,
  ),
  panelButton(
    { keys: ['M-p'], does: 'DEP: deposit the switches in the word that was last examined' },
    depositSwitches,
  ),
  {
    keys: ['C-s'],
    does: 'Watch a site at work: start the four programs of the observing site',
    applies: ({ site, seat, trainer }) => !trainer.open && seat.mayGive('do') && canOfferObserving(site),
    run: (app) => app.run('do observing'),
  },
  {
    keys: ['M-n'],
    does: "Next: issue the checklist's current step",
    run: (app) => app.run('next'),
  },
  {
    keys: ['M-k'],
    does: "Skip: pass over the checklist's current step",
    run: (app) => app.run('skip'),
  },
  { keys: ['M-r'], does: 'Show the other eight registers on the panels', run: toggleRegisters },
  {
    keys: [...'123456789'].map((digit) => `M-${digit}`),
    shown: 'Alt-1 to 9',
    does: "Select a CPU's panel by its number",
    details: 'This is how to change or switch the CPU that commands go to.',
    run: (app, key) => app.select(Number(key.slice(-1)) - 1),
  },
  {
    ...pair(['S-tab'], ['tab'], 'Select the panel or pane before or after', cycleFocus),
    footerKey: 'Tab',
    details: 'This is how to change or switch the CPU that commands go to.',
    footer: 'next CPU',
    dropOrder: 1,
  },
  {
    keys: ['M-l'],
    does: 'Move to the traffic log',
    footer: 'log',
    dropOrder: 8,
    run: (app) => app.focusOn('traffic'),
  },
  { keys: ['M-g'], does: 'Move to the device grid', run: (app) => app.focusOn('devices') },
  {
    keys: ['C-v'],
    does: 'Then a key: the same as Alt with that key, for keyboards with no Alt',
    overSheets: true,
    run: (app) => app.update((ui) => (ui.alt = true)),
  },
  ESCAPE,
  { keys: ['C-l'], does: 'Redraw the screen', overSheets: true, run: (app) => app.frontend.redraw() },
  {
    keys: ['C-z'],
    does: 'Suspend modlink, and go back to the shell',
    overSheets: true,
    run: (app) => app.frontend.suspend(),
  },
  {
    keys: ['C-c'],
    does: 'Clear what is half typed; with nothing typed, leave with exit status 130, asking only if there are guests',
    overSheets: true,
    run: interrupt,
  },
  {
    keys: ['f10'],
    does: 'Quit, asking first if there are guests or if anything written would be lost',
    footer: 'quit',
    overSheets: true,
    run: askToQuit,
  },
];
