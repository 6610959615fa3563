// The device status grid.
import type { Role } from '../../formats/theme.js';
import { deviceRows } from '../../operator/views/panel.js';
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

/** Cut from the left, so that a long file name does not hide the position. */
function shortened(text: string, width: number): string {
  return text.length > width ? `…${text.slice(1 - width)}` : text;
}

export function moveDeviceCursor(app: App, rows: number): void {
  app.update(
    (ui) => (ui.device = clamp(ui.device + rows, 0, Math.max(0, deviceRows(app.session).length - 1))),
  );
}

function stateSpan({ state }: DeviceReport, width = 0): Span {
  return span((state === 'offline' ? 'OFFLINE' : state).padEnd(width), STATE_ROLES[state]);
}

/** A device that is busy with its only request has no queue worth the name. */
function queueInWords({ state, queue }: DeviceReport): string {
  return queue > Number(state === 'busy') ? `${queue} queued` : '';
}

/** One row for all of them. Those that are not simply ready come first, since the end of the row may be cut. */
function briefRow(app: App, width: number): Line {
  const devices = deviceRows(app.session);
  const ready = devices.filter(({ state }) => state === 'ready');
  const active = devices
    .filter(({ state }) => state !== 'ready')
    .sort((a, b) => Number(b.state === 'offline') - Number(a.state === 'offline'))
    .map((device): Line => [
      span(`${device.cpuName}.${device.name} `),
      stateSpan(device),
      span(queueInWords(device) && ` (${queueInWords(device)})`),
    ]);
  const named = ready
    .map(({ cpuName, name }, at) =>
      cpuName === ready[at - 1]?.cpuName ? name : `${at > 0 ? ' ' : ''}${cpuName}: ${name}`,
    )
    .join(' ');
  const row = (rest: string): Line => [
    span('Devices  ', 'title'),
    ...joined([...active, ...(rest ? [[span(rest, 'dim')]] : [])], span(' · ', 'dim')),
  ];
  const full = row(
    devices.length === 0
      ? 'none'
      : active.length === 0
        ? `${named} · all ready`
        : ready.length > 0
          ? `${ready.length} ready`
          : '',
  );
  return active.length > 0 || widthOf(full) <= width ? full : row(`all ${ready.length} are ready`);
}

export function devicesPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const focus = (): void => app.focusOn('devices');
  if (place.edge === 'none') return { ...place, lines: [briefRow(app, width)], click: focus };

  const devices = deviceRows(app.session);
  const focused = app.ui.focus === 'devices';
  app.rows.devices = height;
  // With the cursor elsewhere, a device that is offline is the one to keep on view.
  const offline = focused ? -1 : devices.findIndex(({ state }) => state === 'offline');
  const { first, rows } = windowAround(devices, offline >= 0 ? offline : app.ui.device, height);
  const nameWidth = Math.max(...devices.map(({ cpuName }) => cpuName.length));
  const lines = rows.map((device, row) => {
    const lead = [
      span(`${device.cpuName.padEnd(nameWidth)} `, 'dim'),
      span(device.name.padEnd(4), 'title'),
      span(device.kind.toLowerCase().padEnd(9), 'dim'),
      stateSpan(device, 8),
    ];
    const room = width - widthOf(lead);
    const queued = queueInWords(device);
    const both = [queued, device.medium].filter(Boolean).join(', ');
    const line = [...lead, span(queued && both.length > room ? queued : shortened(both, room))];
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
