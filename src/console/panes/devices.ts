// The device status grid.
import { plural } from '../../base/plural.js';
import type { Role } from '../../formats/theme.js';
import { deviceCount, type DeviceRow, deviceRows } from '../../operator/views/panel.js';
import type { DeviceReport } from '../../site/report.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { openDevice } from '../sheets/device.js';
import {
  clamp,
  highlighted,
  inner,
  joined,
  type Line,
  type Pane,
  type Span,
  span,
  widthOf,
  windowAround,
} from '../text.js';

const STATE_ROLES: Record<DeviceReport['state'], Role> = {
  ready: 'dim',
  busy: 'text',
  waiting: 'text',
  offline: 'error',
};

const UNWRITABLE = 'file unwritable';

/** Cut from the left, so that a long file name does not hide the position. */
function shortened(text: string, width: number): string {
  return text.length > width ? `…${text.slice(1 - width)}` : text;
}

export function moveDeviceCursor(app: App, rows: number): void {
  app.update((ui) => (ui.device = clamp(ui.device + rows, 0, Math.max(0, deviceCount(app.site) - 1))));
}

function stateSpan({ state }: DeviceReport, width = 0): Span {
  return span((state === 'offline' ? 'OFFLINE' : state).padEnd(width), STATE_ROLES[state]);
}

/** Its errors and its queue. A device that is busy with its only request has no queue worth the name. */
function countsInWords({ state, queue, errors }: DeviceReport): string {
  return [
    errors > 0 ? plural(errors, 'error') : '',
    queue > Number(state === 'busy') ? `${queue} queued` : '',
  ]
    .filter(Boolean)
    .join(', ');
}

/** Where there is no room for the medium, its position still shows whether the device is getting on. */
function briefly(device: DeviceReport, room: number): string {
  const counts = countsInWords(device);
  const withPosition = `${counts}, at ${device.position}`;
  return withPosition.length <= room ? withPosition : counts;
}

/** Those whose files cannot be written come first, then those that are offline, and then those with the most errors. */
function byConcern(a: DeviceRow, b: DeviceRow): number {
  return (
    Number(b.isFileUnwritable) - Number(a.isFileUnwritable) ||
    Number(b.state === 'offline') - Number(a.state === 'offline') ||
    b.errors - a.errors
  );
}

/** One row for all of them. Those that are not simply ready come first, since the end of the row may be cut. */
function briefRow(app: App, width: number): Line {
  const devices = deviceRows(app.session);
  const ready = devices.filter(
    ({ state, errors, isFileUnwritable }) => state === 'ready' && errors === 0 && !isFileUnwritable,
  );
  const notable = devices
    .filter((device) => !ready.includes(device))
    .sort(byConcern)
    .map((device): Line => [
      span(`${device.cpuName}.${device.name} `),
      stateSpan(device),
      ...(device.isFileUnwritable ? [span(', '), span(UNWRITABLE, 'error')] : []),
      span(countsInWords(device) && ` (${countsInWords(device)})`),
    ]);
  const named = ready
    .map(({ cpuName, name }, at) =>
      cpuName === ready[at - 1]?.cpuName ? name : `${at > 0 ? ' ' : ''}${cpuName}: ${name}`,
    )
    .join(' ');
  const row = (rest: string): Line => [
    span('Devices  ', 'title'),
    ...joined([...notable, ...(rest ? [[span(rest, 'dim')]] : [])], span(' · ', 'dim')),
  ];
  const full = row(
    devices.length === 0
      ? 'none'
      : notable.length === 0
        ? `${named} · all ready`
        : ready.length > 0
          ? `${ready.length} ready`
          : '',
  );
  return notable.length > 0 || widthOf(full) <= width ? full : row(`all ${ready.length} are ready`);
}

export function devicesPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const focus = (): void => app.focusOn('devices');
  if (place.edge === 'none') return { ...place, lines: [briefRow(app, width)], click: focus };

  const devices = deviceRows(app.session);
  const focused = app.ui.focus === 'devices';
  app.rows.devices = height;
  // With the cursor elsewhere, the device of most concern is the one to keep on view.
  const [ailing] = devices
    .filter(({ state, errors, isFileUnwritable }) => state === 'offline' || errors > 0 || isFileUnwritable)
    .sort(byConcern);
  const { first, rows } = windowAround(
    devices,
    ailing && !focused ? devices.indexOf(ailing) : app.ui.device,
    height,
  );
  const nameWidth = Math.max(...devices.map(({ cpuName }) => cpuName.length));
  const lines = rows.map((device, row) => {
    const lead = [
      span(`${device.cpuName.padEnd(nameWidth)} `, 'dim'),
      span(device.name.padEnd(4), 'title'),
      span(device.kind.toLowerCase().padEnd(9), 'dim'),
      stateSpan(device, 8),
    ];
    const room = width - widthOf(lead);
    const counts = countsInWords(device);
    const both = [counts, device.medium].filter(Boolean).join(', ');
    const rest = device.isFileUnwritable
      ? span(UNWRITABLE, 'error')
      : span(counts && both.length > room ? briefly(device, room) : shortened(both, room));
    const line = [...lead, rest];
    return focused && first + row === app.ui.device ? highlighted(line, width) : line;
  });
  return {
    ...place,
    focused,
    title: [span('Devices', 'title')],
    corner:
      devices.length > rows.length
        ? [span(`${first + 1}-${first + rows.length} of ${devices.length}`, 'dim')]
        : undefined,
    lines: lines.length > 0 ? lines : [[span('This site has no devices.', 'dim')]],
    click(row) {
      focus();
      if (!rows[row]) return;
      moveDeviceCursor(app, first + row - app.ui.device);
      openDevice(app, rows[row]);
    },
    wheel: (by) => moveDeviceCursor(app, by),
  };
}
