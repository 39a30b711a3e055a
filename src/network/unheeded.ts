import { chartsOf } from '../machine/compile.js';
import type { Scenario } from './scenario.js';

/** The types of frame that no chart handles, under bounds in which a unicast over a link is sure to arrive. */
export function unheededFrames({ protocol: { definition }, bounds }: Scenario): string[] {
  const handled = chartsOf(definition).flatMap(({ machine }) => machine.events as string[]);
  // A frame that `listens` turns away becomes an `ignored` event.
  if (bounds.losses > 0 || bounds.linkChanges > 0 || handled.includes('ignored')) return [];
  return Object.keys(definition.frames).filter((type) => !handled.includes(type));
}
