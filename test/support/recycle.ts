// New cores are the dearest part of a new site, so a site gives its cores back at the end of the test, or of the one run
// of a property, that opened it. A site that is opened outside any test lasts, and so does one that is never given to
// `recycleAtEnd`.
import fc from 'fast-check';
import { onTestFinished, TestRunner } from 'vitest';
import { discardState } from '../../src/site/checkpoint.js';

const recycle = (site) => discardState(site.quickState);

/** The sites of the property's run that is under way, if one is. */
let ofThisRun;

fc.configureGlobal({
  beforeEach: () => void (ofThisRun = []),
  afterEach() {
    ofThisRun.forEach(recycle);
    ofThisRun = undefined;
  },
});

export function recycleAtEnd(site) {
  if (ofThisRun) ofThisRun.push(site);
  else if (TestRunner.getCurrentTest()) onTestFinished(() => recycle(site));
}
