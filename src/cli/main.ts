#!/usr/bin/env node
import { processStreams } from './process-streams.js';

/** Whether a command line can come to run a user's model, which may loop, exit, print or fill the memory. */
const mayRunCode = (args: readonly string[]): boolean =>
  ['replay', 'confirm'].includes(args[0]!) ||
  (args[0] !== 'init' && args.some((arg) => /\.[cm]?[jt]s\b|^--from\b/i.test(arg)));

const args = process.argv.slice(2);
const run = mayRunCode(args) ? (await import('./supervision/parent.js')).supervise : (await import('./run.js')).run;
process.exitCode = await run(args, processStreams());
