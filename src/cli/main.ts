#!/usr/bin/env node
// The `modlink` command.
import { exitStatus } from './exit.js';
import { runCommandLine } from './forms.js';

process.exitCode = await exitStatus(() => runCommandLine(process.argv.slice(2)));
