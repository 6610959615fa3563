// The keys of the device grid, the traffic log and the output.
import { deviceRows } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { askOutputSearch, findInOutput } from '../output-search.js';
import { moveDeviceCursor } from '../panes/devices.js';
import { scrollOutput } from '../panes/output.js';
import { openDevice } from '../sheets/device.js';
import { openTransaction } from '../sheets/transaction.js';
import { askFilter, askSearch, findNext } from '../traffic-search.js';
import { TrafficView } from '../traffic-view.js';
import { ALL_THE_WAY, type Binding, pair, scrolling } from './binding.js';

function moveInTraffic(app: App, rows: number): void {
  const view = new TrafficView(app);
  if (Math.abs(rows) < ALL_THE_WAY) view.move(rows);
  else if (rows > 0) view.follow();
  else view.moveToStart();
}

function openChosenDevice(app: App): void {
  const chosen = deviceRows(app.session)[app.ui.device];
  if (chosen) openDevice(app, chosen);
}

const ZOOM: Binding = {
  keys: ['z'],
  does: 'Give the pane the whole screen, or put it back',
  footer: 'zoom',
  run: (app) => app.update((ui) => (ui.zoomed = !ui.zoomed)),
};

export const DEVICES: Binding[] = [
  ...scrolling('devices', moveDeviceCursor),
  {
    keys: ['enter', ' '],
    does: 'Open the device: its medium, online, offline and attach',
    footer: 'open',
    run: openChosenDevice,
  },
];

export const TRAFFIC: Binding[] = [
  ...scrolling('traffic', moveInTraffic),
  {
    keys: ['enter', ' '],
    does: "Open or close a fold of repeats, or a transaction's steps",
    footer: 'steps',
    run: (app) => new TrafficView(app).toggle(),
  },
  { keys: ['left'], does: 'Close the fold that the cursor is in', run: (app) => new TrafficView(app).fold() },
  {
    keys: ['d'],
    does: "Show the transaction's eight words and its data",
    footer: 'detail',
    run: (app) => openTransaction(app, 'Words'),
  },
  {
    keys: ['l'],
    does: "Draw the transaction's handshake as a ladder",
    footer: 'ladder',
    run: (app) => openTransaction(app, 'Ladder'),
  },
  {
    keys: ['o'],
    does: "Follow the transaction's node from request to acknowledgement",
    footer: 'node',
    run: (app) => openTransaction(app, 'Node'),
  },
  { keys: ['/'], does: 'Search', footer: 'search', run: askSearch },
  pair(['n'], ['N'], 'An earlier or later match', (app, step) => void findNext(app, step)),
  { keys: ['f'], does: 'Filter by link, CPU, device, node, kind or error', footer: 'filter', run: askFilter },
  ZOOM,
];

export const OUTPUT: Binding[] = [
  ...scrolling('output', scrollOutput),
  { keys: ['/'], does: 'Search', footer: 'search', run: askOutputSearch },
  pair(['n'], ['N'], 'An earlier or later match', findInOutput),
  ZOOM,
];
