import { diagnose } from '../machine/checked.js';
import { renameText } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import type { Timers } from './clock.js';
import type { Behaviour } from './machine.js';
import type { Part } from './setup.js';

/** A node of a simulation. */
export interface Station extends Part {
  /** An attacker's are false while it behaves. */
  isAttacking: boolean;
  overhears: boolean;
  readonly machine: Behaviour;
  readonly timers: Timers<NodeEvent>;
  /** When it will be through with the signatures that it has to make and check. */
  computesUntil: number;
  /** When its last frame may leave. */
  lastReady: number;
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
