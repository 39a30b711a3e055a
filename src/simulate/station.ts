import { diagnose } from '../machine/checked.js';
import type { Outgoing } from '../machine/reaction.js';
import { renameText } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import type { Timers } from './clock.js';
import type { Machine } from './machine.js';
import type { Part } from './setup.js';

/** A node of a simulation. */
export interface Station extends Part {
  readonly isAttacker: boolean;
  /** These change when an attacker that was honest at first starts. */
  overhears: boolean;
  machine: Machine;
  timers: Timers<NodeEvent>;
  /** The first frame is on the air, or waits for its time. */
  readonly queue: { readonly outgoing: Outgoing; readonly ready: number }[];
}

/** A model's fault, with the node, the event, and the seed and time that lead to it again. */
export function faultAt(thrown: unknown, at: Station, all: readonly Station[], seed: number, time: number): ModelError {
  const { fault, message, cause = thrown } = diagnose(thrown);
  const { program, event = { type: 'start' } } = at.machine;
  const { type, ...details } = (event.type.startsWith('holecheck.') ? event.event : event) as typeof event;
  const lines = [
    `the model ${program.model.definition.id} is broken: ${message}`,
    `  node:  ${at.id}, at ${time.toFixed(3)} s with seed ${seed}`,
    `  event: ${type} ${JSON.stringify(details)}`,
  ];
  const text = renameText(lines.join('\n'), (node) => all[node]?.name ?? 'nobody');
  return Object.assign(new ModelError(fault, text), { cause });
}
