// After each fault of the station's, a guest looks at everything, and must find no cause.
import { expect, test } from 'vitest';
import { App } from '../../../src/console/app.js';
import { pagesFor } from '../../../src/console/pages/index.js';
import { statusPane } from '../../../src/console/panes/status.js';
import { openLink } from '../../../src/console/sheets/link.js';
import { FAULTS } from '../../../src/operator/faults/catalogue.js';
import { Seat } from '../../../src/operator/seat/seat.js';
import { Guest } from '../../../src/operator/session/guest.js';
import { TOPIC_SUMMARIES } from '../../../src/operator/views/help.js';
import { troublesAt } from '../../../src/recovery/outages.js';
import { visit } from '../../support/guests.js';
import { KEY, openScreen } from '../../support/screen.js';
import { until } from '../../support/until.js';

const TOPICS = Object.keys(TOPIC_SUMMARIES).filter((topic) => !['plan', 'station'].includes(topic));
/** The map's key always says what the badge is. */
const CAUSE_WORDS = /unplugged|pulled|\[CAUSE\](?! is where)|was aborted|was cleared|overwr|two masters/i;

test.each(FAULTS.map((fault) => [fault.name, fault]))(
  'after %s, nothing that only looks names a cause',
  (_, fault) => {
    const { host, seat, heard, give, refused } = visit();
    const { site } = host.session;
    host.do('do observing', 'wait 100ms');
    for (const command of fault.commands(fault.places(site.state)[0])) host.do(`inject ${command}`);
    host.do('wait 2s');
    heard.length = 0;
    for (const { name } of site.state.cpus) give(...TOPICS.map((topic) => `${name}: show ${topic}`));
    if (seat.sight.troubles(troublesAt(site)).length > 0) heard.push(refused('expect working'));
    expect(heard.length).toBeGreaterThan(TOPICS.length);
    expect(heard.filter((line) => CAUSE_WORDS.test(line))).toEqual([]);
  },
);

test('show links gives a guest only "no signal" and no roles, until the fault is revealed', () => {
  const { host, heard, give } = visit();
  const row = () => {
    give('show links');
    return heard.findLast((line) => line.includes('BOSS.LK1'));
  };
  host.do('inject unplug BOSS-MONTY');
  expect(row()).toMatch(/BOSS.LK1 +0 .*no signal$/);
  expect(host.do('show links').output.join('\n')).toContain('UNPLUGGED');
  give('unplug BOSS-MONTY');
  expect(heard.at(-1)).toBe('BOSS-MONTY: still no signal');
  host.do('reveal');
  expect(row()).toMatch(/master.*UNPLUGGED$/);
});

test("a held guest learns nothing by trying another's cable", () => {
  const { host, refused } = visit('CORA');
  host.do('inject unplug BOSS-MONTY');
  for (const line of ['plug BOSS-MONTY', 'unplug BOSS-MONTY', 'plug BOSS-CORBIN', 'unplug BOSS-CORBIN'])
    expect(refused(line)).toContain('only on CORA');
});

const statusOf = (app) =>
  statusPane(app, { x: 0, y: 0, width: 120, height: 1 }).lines[0].map(({ text }) => text);

async function hostAndGuest() {
  const screen = await openScreen();
  screen.op.seat.name = 'host';
  const seat = new Seat(screen.op.session, undefined, new Guest('guest'));
  return { screen, guest: new App(seat, screen.room, { changed() {} }, undefined) };
}

test("a link's page does not tell a guest that its cable is out", async () => {
  const { screen, guest } = await hostAndGuest();
  await screen.enter('inject unplug BOSS-MONTY');
  openLink(guest, 'BOSS-MONTY');
  const [place] = guest.ui.sheets;
  const { title, buttons } = place.build(place, 76);
  expect(title).toBe('Link BOSS-MONTY · no signal');
  expect(buttons.map(({ label }) => label).join()).not.toMatch(/plug/i);
});

test('guests are shown nothing of the station, or of what the host looks at', async () => {
  const { screen, guest } = await hostAndGuest();
  await screen.enter('show station');
  await screen.escape();
  await screen.press(KEY.alt('i'), 'r', 'p', 's', 'b', 'p');
  expect(screen.console.app.output.map(({ text }) => text).join()).toMatch(
    /reveal.*pause.*Injected.*back.*go/,
  );
  await screen.escape();
  await screen.enter('CORA: show pdts', 'pause');
  expect(guest.output.map(({ text }) => text)).toEqual(['host BOSS> pause']);

  guest.run('show cpus');
  expect(screen.console.app.output.at(-1).text).toBe('guest BOSS> show cpus');
});

test("a guest is not told that Esc stops the host's command, which it cannot", async () => {
  const { screen, guest } = await hostAndGuest();
  await screen.enter('do observing');
  await screen.pressAndGoOn('wait 1000h\r');
  expect(statusOf(guest)).toContain("running someone else's command");
  expect(statusOf(screen.console.app)).toContain('running a command (Esc stops it)');
});

test("a guest's conditions know of a malfunction only where it shows", () => {
  const { host, give } = visit();
  host.do('inject fail MONTY.MT3', 'expect finding hardware-fault MONTY');
  give('expect healthy', 'expect no finding hardware-fault');
  give('MONTY: write MT3 "A" quick', 'wait 1s', 'expect finding hardware-fault MONTY');
});

test("a guest who is not shown a fault does not take away the host's plan for it, or its age", async () => {
  const { screen, guest } = await hostAndGuest();
  const host = screen.console.app;
  await screen.enter('pause', 'inject fail LP', 'wait 2s');
  await until(() => expect(host.plan).toBeDefined());
  guest.review();
  expect(guest.troubles).toEqual([]);
  expect(host.plan.steps).toMatchObject([{ verb: 'repair' }]);
  expect(host.onsets.ageNs(host.troubles[0])).toBe(2e9);
});

test('a guest has no page of drills until there is one, and is told that the clock waits for the host', async () => {
  const { screen, guest } = await hostAndGuest();
  const pages = () => pagesFor(guest).map(({ name }) => name);
  expect(pages()).not.toContain('drills');
  await screen.enter('drill lkt-down seed=1');
  expect(pages()).toContain('drills');
  expect(statusOf(guest)).toContain('the clock waits for the host');
  expect(statusOf(screen.console.app)).toContain('the clock waits for you');
});
