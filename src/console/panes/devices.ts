// The device status grid.
import type { Role } from '../../formats/theme.js';
import { type DeviceRow, deviceRows } from '../../operator/views/panel.js';
import type { DeviceReport } from '../../site/report.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { openDevice } from '../sheets/device.js';
import { clamp, highlighted, inner, type Line, type Pane, type Span, span, widthOf } from '../text.js';

const STATE_ROLES: Record<DeviceReport['state'], Role> = {
  ready: 'dim',
  busy: 'lamp',
  waiting: 'warn',
  offline: 'error',
};

const MEDIUM_COLUMN = 16;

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

/** Names and states only, flowed into a row or two. If not all fit, those that are not ready come first. */
function briefRows(app: App, width: number, height: number): Line[] {
  const flow = (devices: DeviceRow[]): Line[] => {
    const rows: Line[] = [[span('Devices', 'title')]];
    let named = -1;
    for (const device of devices) {
      const cell = [
        span(` ${device.name} `),
        stateSpan(device),
        span(device.queue > 0 ? ` (${device.queue})` : '', 'warn'),
      ];
      const owner = span(`  ${device.cpuName}:`, 'echo');
      if (widthOf([...rows[rows.length - 1], ...cell, named === device.cpu ? span(',') : owner]) > width) {
        rows.push([span(' '.repeat('Devices'.length))]);
        named = -1;
      }
      rows[rows.length - 1].push(named === device.cpu ? span(',', 'dim') : owner, ...cell);
      named = device.cpu;
    }
    return rows;
  };
  const ready = ({ state }: DeviceRow): number => (state === 'ready' ? 1 : 0);
  const rows = flow(deviceRows(app.session));
  return rows.length <= height ? rows : flow(deviceRows(app.session).sort((a, b) => ready(a) - ready(b)));
}

export function devicesPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const focus = (): void => app.focusOn('devices');
  if (place.edge === 'none') return { ...place, lines: briefRows(app, width, height), click: focus };

  const devices = deviceRows(app.session);
  const focused = app.ui.focus === 'devices';
  // The heading gives way if that lets every device be seen.
  const headed = devices.length === height ? 0 : 1;
  const rows = (app.rows.devices = height - headed);
  const first = clamp(app.ui.device - (rows >> 1), 0, Math.max(0, devices.length - rows));
  const nameWidth = Math.max(2, ...devices.map(({ cpuName }) => cpuName.length));
  const lines = devices.slice(first, first + rows).map((device, row) => {
    const line = [
      span(`${device.cpuName.padEnd(nameWidth)} `, 'echo'),
      span(device.name.padEnd(4), 'title'),
      stateSpan(device, 8),
      span(`${String(device.queue || '-').padStart(2)} `, device.queue ? 'warn' : 'dim'),
      span(shortened(device.medium, width - nameWidth - MEDIUM_COLUMN)),
    ];
    return focused && first + row === app.ui.device ? highlighted(line, width) : line;
  });
  return {
    ...place,
    focused,
    title: [span('Devices', 'title')],
    corner:
      devices.length > rows
        ? [span(`${first + 1}-${first + lines.length} of ${devices.length}`, 'dim')]
        : undefined,
    lines: [[span(`${'DEVICE'.padEnd(nameWidth + 5)}STATE    Q MEDIUM`, 'dim')], ...lines].slice(1 - headed),
    click(row) {
      focus();
      const clicked = row >= headed ? devices[first + row - headed] : undefined;
      if (!clicked) return;
      moveDeviceCursor(app, first + row - headed - app.ui.device);
      openDevice(app, clicked);
    },
    wheel: (by) => moveDeviceCursor(app, by),
  };
}
