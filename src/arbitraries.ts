// holecheck/arbitraries: what `fuzz` draws, for fast-check properties of your own.
import './index.js';

export { type NetworkConstraints, networks, type PlayOptions, play, schedules } from './commands/arbitraries.js';
export type { Schedule } from './search/random/schedule.js';
