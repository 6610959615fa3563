import { resolve } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import { seconds } from '../../base/time.js';
import { SNAPSHOT_MAGIC } from '../../formats/snapshot/envelope.js';
import { enquote } from '../../formats/tokens.js';
import { readBytes } from '../../files/read.js';
import { replaceFile } from '../../files/write.js';
import { readSnapshot, writeSnapshot } from '../../site/snapshot.js';
import type { Command } from '../language/command.js';

export const save: Command = {
  names: ['save'],
  namesFiles: true,
  // A snapshot could be opened in another console, which would show the cause and the plan.
  notInExam: 'the site may not be saved',
  group: 'Time',
  usage: ['save FILE [force]'],
  summary: 'Save the whole site, with its deck and media',
  details:
    'It replaces an earlier snapshot without asking, but any other kind of file only if you say "force".',
  examples: ['save before.snap'],
  parse(args) {
    const { site, seat } = args;
    const path = args.newFile('a snapshot file', SNAPSHOT_MAGIC);
    return () => {
      replaceFile(path, writeSnapshot({ state: site.state, selected: seat.selected }));
      args.session.kept?.noteSnapshot(path, site.state);
      seat.say(`The site at ${seconds(site.nowNs)} s is saved in ${path}.`, 'good');
    };
  },
};

export const restore: Command = {
  names: ['restore'],
  namesFiles: true,
  group: 'Time',
  usage: ['restore FILE'],
  summary: 'Replace the site with a saved one',
  details:
    'Any attached files are first brought up to date and detached. The restored media are only in memory, and "dump" writes one to a file.',
  examples: ['restore before.snap'],
  parse(args) {
    const { site, seat, session } = args;
    const path = args.path('a snapshot file');
    return () => {
      const { state, selected } = readSnapshot(readBytes(path, LIMITS.snapshotBytes), path);
      session.replaceSite(state, selected, [`restore ${enquote(resolve(path))}`]);
      session.kept?.noteSnapshot(path, state);
      seat.say(
        `The site at ${seconds(site.nowNs)} s is restored from ${path}, with its media in memory.`,
        'good',
      );
    };
  },
};
