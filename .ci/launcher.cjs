#!/usr/bin/env node
// The `modlink` command, which the build copies into dist/. It runs the bundle from V8's cache of its compiled code,
// since parsing a megabyte of source would delay the first frame. Node 22 can do this by itself, but Node 20 cannot.
// Another version of Node refuses the cache, and then compiles the bundle as usual.
'use strict';
const { existsSync, readFileSync } = require('node:fs');

const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'main.bundle');
const cache = join(__dirname, 'main.cache');
const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
script.runInThisContext()(require, filename);
