// A device opened: its paper, cards, tape or sectors, and its switches.
import { lengthOf } from '../../base/roll.js';
import { mediumLines, windowStart } from '../../operator/views/medium.js';
import { reportDevice } from '../../site/report.js';
import type { DeviceAt } from '../../site/routing.js';
import type { App } from '../app.js';
import { offer } from '../entry.js';
import { span } from '../text.js';
import { closeButton } from './sheet.js';

/** Fits on the smallest screen. */
const ITEMS_ON_VIEW = 16;

export function openDevice(app: App, { cpu: index, unit }: DeviceAt): void {
  app.open(
    () => {
      const cpu = app.state.cpus[index];
      const device = cpu?.devices[unit];
      if (!device)
        return { title: 'The site no longer has this device', body: [], buttons: [closeButton(app)] };
      const name = `${cpu.name}.${device.name}`;
      const { state, medium } = reportDevice(cpu, unit);
      const length = lengthOf(device.medium.items);
      const toggle = device.online ? 'offline' : 'online';
      const attach = (): void => {
        app.close();
        offer(app, `attach ${name} `);
      };
      return {
        title: `${name} · ${device.kind.toLowerCase()} · ${state} · ${app.session.media.describe(device.medium, medium)}`,
        page: true,
        body:
          length === 0
            ? [[span('There is nothing on it.', 'dim')]]
            : {
                length,
                rows: (first, count) =>
                  mediumLines(device, first, count).map((line) => [
                    span(line, line[0] === '>' ? 'lamp' : 'paper'),
                  ]),
              },
        buttons: [
          closeButton(app),
          { label: `Put ${toggle}`, key: 'o', press: () => app.run(`${toggle} ${name}`) },
          { label: 'Attach', key: 'a', press: attach },
          ...(device.medium.attachment
            ? [{ label: 'Detach', key: 'd', press: () => app.run(`detach ${name}`) }]
            : []),
        ],
      };
    },
    { scroll: windowStart(app.state.cpus[index].devices[unit], ITEMS_ON_VIEW) },
  );
}
