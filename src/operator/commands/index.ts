// Every command. A new one is a file that exports it, and a line here.
export * from './break.js';
export * from './copy.js';
export * from './core.js';
export * from './devices.js';
export * from './export.js';
export * from './gently.js';
export * from './help.js';
export * from './load.js';
export * from './malfunctions.js';
export * from './media.js';
export * from './mouse.js';
export * from './panel.js';
export * from './procedures.js';
export * from './recover.js';
export * from './rex.js';

export * from './scripts.js';
export * from './sharing.js';
export * from './show.js';
export * from './snapshots.js';
export * from './switches.js';
export * from './sysgen.js';
export * from './tasks.js';
export * from './theme.js';
export * from './time.js';
export * from './uft.js';
export * from './watchdog.js';
