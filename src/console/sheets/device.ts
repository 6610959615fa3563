// A device opened: its paper, cards, tape or sectors, and its switches.
import { plural } from '../../base/plural.js';
import { mediumOf } from '../../operator/views/medium.js';
import { deviceRows } from '../../operator/views/panel.js';
import type { DeviceAt } from '../../site/routing.js';
import type { App } from '../app.js';
import { offerLine } from '../entry.js';
import { longBody, span } from '../text.js';
import { closeButton } from './sheet.js';

/** Fits on the smallest screen. */
const ITEMS_ON_VIEW = 16;

export function openDevice(app: App, at: DeviceAt): void {
  app.open(
    () => {
      const device = deviceRows(app.session).find(({ cpu, unit }) => cpu === at.cpu && unit === at.unit);
      if (!device)
        return { title: 'The site no longer has this device', body: [], buttons: [closeButton(app)] };
      const name = `${device.cpuName}.${device.name}`;
      const medium = mediumOf(app.site, at);
      const toggle = device.state === 'offline' ? 'online' : 'offline';
      const attach = (): void => {
        app.close();
        offerLine(app, `attach ${name} `);
      };
      return {
        title: [name, device.kind.toLowerCase(), device.state, plural(device.errors, 'error'), device.medium]
          .filter(Boolean)
          .join(' · '),
        page: true,
        body: medium.length === 0 ? [[span('There is nothing on it.', 'dim')]] : longBody(medium, 'paper'),
        buttons: [
          closeButton(app),
          { label: `Put ${toggle}`, key: 'o', press: () => app.run(`${toggle} ${name}`) },
          { label: 'Repair', key: 'r', press: () => app.run(`repair ${name}`) },
          { label: 'Attach', key: 'a', press: attach },
          ...(device.attached ? [{ label: 'Detach', key: 'd', press: () => app.run(`detach ${name}`) }] : []),
        ],
      };
    },
    { scroll: mediumOf(app.site, at).windowStart(ITEMS_ON_VIEW) },
  );
}
