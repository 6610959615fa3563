// Any run of attaches, writes, detaches and travels in time, against a simple model of what each file must hold.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';
import { tape } from '../support/tapes.js';

const FILES = ['a.tap', 'b.tap'];
const drive = fc.constantFrom('MT1', 'MT2');
const action = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constant('attach'), drive, file: fc.constantFrom(...FILES) }),
  },
  { weight: 5, arbitrary: fc.record({ does: fc.constant('write'), drive }) },
  fc.record({ does: fc.constantFrom('detach', 'rewind', 'advfile'), drive }),
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constantFrom('back', 'step'), moments: fc.constantFrom(0, 1, 2, 3, 99) }),
  },
  fc.record({ does: fc.constantFrom('save', 'restore', 'sync') }),
);

/** A world is the drives at one moment. Those after `now` are the future that `step` replays. */
class Model {
  files = { 'a.tap': ['OLD'], 'b.tap': [] };
  /** By file: the reel that it follows, and what it held when that was attached. */
  tied = {};
  worlds = [{ MT1: { records: [], at: 0 }, MT2: { records: [], at: 0 } }];
  now = 0;
  reels = 0;

  get world() {
    return this.worlds[this.now];
  }

  driveOf(file) {
    return Object.keys(this.world).find(
      (name) => this.tied[file] && this.world[name].reel === this.tied[file].reel,
    );
  }

  follow() {
    for (const [file, { original }] of Object.entries(this.tied))
      this.files[file] = this.world[this.driveOf(file)]?.records ?? original;
  }

  /** To act is to abandon the future, and the attaches in it. */
  act() {
    this.worlds.length = this.now + 1;
    for (const file of Object.keys(this.tied)) if (!this.driveOf(file)) delete this.tied[file];
  }

  mount(name, reel) {
    this.act();
    for (const file of Object.keys(this.tied)) if (this.driveOf(file) === name) delete this.tied[file];
    this.worlds[this.now] = { ...this.world, [name]: reel };
  }

  move(name, change) {
    this.act();
    this.worlds[++this.now] = {
      ...this.worlds[this.now - 1],
      [name]: { ...this.worlds[this.now - 1][name], ...change },
    };
  }
}

function play(op, model, { does, drive: name, file, moments }, serial) {
  const { records, at, reel } = model.world[name] ?? {};
  // A moment ends with the next request already entered, so a new future begins by taking that back.
  const act = (line) => op.do('abort OP', line);
  switch (does) {
    case 'attach':
      if ((model.driveOf(file) ?? name) !== name)
        return expect(op.refuses(`attach ${name} ${file}`).message).toContain('already attached');
      act(`attach ${name} ${file}`);
      model.mount(name, { reel: ++model.reels, records: model.files[file], at: 0 });
      return (model.tied[file] = { reel: model.reels, original: model.files[file] });
    case 'detach':
      if (reel) act(`detach ${name}`);
      return reel && model.mount(name, { records: [], at: 0 });
    case 'write':
      act(`write ${name} "R${serial}"`);
      return model.move(name, { records: [...records.slice(0, at), `R${serial}`], at: at + 1 });
    case 'rewind':
    case 'advfile':
      act(`${does} ${name}`);
      return model.move(name, { at: does === 'rewind' ? 0 : records.length });
    case 'save':
      op.do('save s');
      return (model.saved = model.world);
    case 'restore':
      if (!model.saved) return undefined;
      op.do('restore s');
      return Object.assign(model, { tied: {}, worlds: [model.saved], now: 0 });
    case 'sync':
      return expect(op.session.media.sync()).toEqual([]);
  }
  // It stays within history, where each moment is a world.
  const to = Math.max(
    0,
    Math.min(model.worlds.length - 1, model.now + (does === 'back' ? -moments : moments)),
  );
  op.do(`${does} ${Math.abs(to - model.now)}`);
  return (model.now = to);
}

test('every file holds what the model says, at each write-out and on the way out', () => {
  fc.assert(
    fc.property(fc.array(action, { minLength: 5, maxLength: 30 }), fc.boolean(), (actions, toTheStart) => {
      const op = operate({ files: { 'a.tap': tape('OLD') } });
      const model = new Model();
      const check = () => {
        for (const file of FILES) {
          const path = join(op.folder, file);
          expect(existsSync(path) ? readFileSync(path) : tape(), file).toEqual(tape(...model.files[file]));
        }
      };
      actions.forEach((each, serial) => {
        play(op, model, each, serial);
        model.follow();
        if (each.does === 'sync') check();
      });
      // Before even the first attach, and then through them all again.
      if (toTheStart) {
        op.do('back 9999').session.media.sync();
        op.do(`step ${model.now}`);
      }
      op.session.media.close();
      check();
    }),
    { seed: 118, numRuns: 120 },
  );
});
