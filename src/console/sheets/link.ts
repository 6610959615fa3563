// A link opened: the PDTs of both its ends.
import { parseFilter } from '../../operator/traffic/filter.js';
import { CABLE_WORDS } from '../../operator/views/site.js';
import { linkPage } from '../../operator/views/tables.js';
import type { App } from '../app.js';
import { document } from '../text.js';
import { closeButton } from './sheet.js';

export function openLink(app: App, name: string): void {
  app.open((_, width) => {
    const page = linkPage(app.site, name, app.seat.sight);
    if (!page) return { title: 'The site no longer has this link', body: [], buttons: [closeButton(app)] };
    const showTraffic = (): void => {
      app.update((ui) => {
        ui.sheets = [];
        Object.assign(ui.traffic, {
          cursor: null,
          filter: { text: name, test: parseFilter(name, app.site) },
        });
      });
      app.focusOn('traffic');
    };
    const verb = page.cable === 'plugged' ? 'Unplug' : 'Plug';
    return {
      title: `Link ${name} · ${CABLE_WORDS[page.cable] || 'plugged in'}`,
      page: true,
      body: document(page.lines, width),
      buttons: [
        closeButton(app),
        { label: 'Its traffic', key: 't', press: showTraffic },
        // To offer Plug for a silent cable would be to say that it has been pulled.
        ...(page.cable === 'silent'
          ? []
          : [{ label: verb, key: 'u', press: () => app.run(`${verb.toLowerCase()} ${name}`) }]),
      ],
    };
  });
}
