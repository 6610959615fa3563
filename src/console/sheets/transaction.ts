// A transaction's detail page.
import { inFull, summarise } from '../../operator/traffic/summary.js';
import { journey, ladder, wordsDetail } from '../../operator/views/transaction.js';
import type { App } from '../app.js';
import { document, span } from '../text.js';
import { TrafficView } from '../traffic-view.js';
import { closeButton } from './sheet.js';

const DETAIL_TABS = ['Words', 'Ladder', 'Node'] as const;

/** It shows whatever is under the log's cursor, so its buttons move that. */
export function openTransaction(app: App, first: (typeof DETAIL_TABS)[number]): void {
  const go = (by: -1 | 1): void => void new TrafficView(app).seek(by);
  const view = new TrafficView(app);
  if (view.cursor) view.moveTo({ ...view.cursor, step: 0 });
  app.open(
    ({ tab }, width) => {
      const entry = new TrafficView(app).current;
      const summary = entry && summarise(entry, app.troubles);
      const pages = entry?.is === 'transaction' && [
        () => wordsDetail(entry, app.seat.sight),
        () => ladder(entry),
        () => journey(app.site, app.traffic, entry, app.troubles),
      ];
      return {
        title: summary ? `${summary.who}  ${inFull({ ...summary, size: '', node: '' })}` : 'The log is empty',
        page: true,
        tabs: DETAIL_TABS,
        body: pages
          ? document(pages[tab](), width)
          : [[span('Nothing crossed a link here, so there is no more to show.', 'dim')]],
        buttons: [
          closeButton(app),
          { label: 'Previous', key: 'p', press: () => go(-1) },
          { label: 'Next', key: 'n', press: () => go(1) },
        ],
      };
    },
    { tab: DETAIL_TABS.indexOf(first) },
  );
}
