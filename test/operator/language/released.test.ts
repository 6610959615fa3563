// The fixture holds scripts that use modlink's own words as names, and what their last lines printed in each release:
// null where it refused them. It also holds the topic that each release showed for each abbreviation.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createSite } from '../../../src/cli/api.js';
import { wordAbbreviated } from '../../../src/operator/language/abbreviations.js';
import { TOPIC_SUMMARIES } from '../../../src/operator/views/help.js';
import { operate, scratch } from '../../support/operator.js';

const { scripts, topics } = JSON.parse(readFileSync('test/fixtures/released-scripts.json', 'utf8'));

test('each script prints what the earliest release that took it printed', () => {
  expect(scripts.length).toBeGreaterThan(300);
  for (const { deck, files, script, ...results } of scripts) {
    const site = createSite({ deck, folder: files && scratch(files) });
    const lines = script.split('\n');
    site.run(lines.slice(0, -1).join('\n'));
    expect(site.run(lines.at(-1)), script).toEqual(results.ab13cb4 ?? results['37b6fe2']);
  }
}, 60_000);

test.each(Object.keys(topics))('each abbreviation of %s shows the same topic', (release) => {
  const site = createSite();
  site.run('write LP "A"\nMONTY: write LP "B" quick\nstep 12');
  for (const [typed, topic] of Object.entries(topics[release]))
    expect(site.run(`show ${typed}`), typed).toEqual(site.run(`show ${topic}`));
});

test('no topic, whenever it was added, takes the name of a file', () => {
  for (const topic of [...Object.keys(TOPIC_SUMMARIES), 'uft'])
    for (const name of [1, 2, 3].map((length) => topic.slice(0, length)))
      expect(createSite().run(`assign OP ${name} LP\nshow ${name}`).join('\n'), name).toMatch(/^BOSS LP: /m);
});

test('a later word takes no abbreviation from an earlier one', () => {
  const releases = [['cpus', 'nodes', 'plan', 'pdts'], ['cables']];
  const words = [...releases.flat(), 'cards', 'node'];
  const meanings = ['c', 'ca', 'car', 'node', 'p', 'x'].map((typed) =>
    wordAbbreviated(typed, words, releases),
  );
  expect(meanings).toEqual(['cpus', 'cables', 'cards', 'nodes', undefined, undefined]);
});

test('a label may be called WITHIN, and a CPU END', () => {
  const op = operate({ deck: 'CPU END,MAX', files: { p: 'GO BRU GO\nWITHIN DFC 7' } }).do('load p');
  op.do(
    'wait until core WITHIN 7',
    'wait until core WITHIN 7 within 1 s',
    'repeat 1',
    'END : deposit WITHIN 8',
    'end',
  );
  expect(op.words('END', 'WITHIN')).toEqual([8]);
});
