// Every page. A new one is a file that exports its record, and an entry here.
import { alarmsPage } from './alarms.js';
import { drillsPage } from './drills.js';
import { helpPage } from './help.js';
import { inspectorPage } from './inspector.js';
import { mapPage } from './map.js';
import { monitorPage } from './monitor.js';
import type { Page } from './page.js';
import { stationPage } from './station.js';

export const PAGES: readonly Page[] = [
  helpPage,
  drillsPage,
  inspectorPage,
  alarmsPage,
  mapPage,
  monitorPage,
  stationPage,
];
