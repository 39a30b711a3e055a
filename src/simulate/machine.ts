// One node's machine, run without a cache. A check audits every reaction; a simulation audits what it can afford.

import { auditFrame, auditTokens } from '../machine/audit.js';
import { unsteady } from '../machine/checked.js';
import { react, type Surroundings, unstarted } from '../machine/macrostep.js';
import type { Effects, Local, Program } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';

/** How many reactions to each type of event are first tried on frozen copies. */
const TRIALS = 20;

/** What a node does. */
export interface Behaviour {
  readonly program: Program;
  readonly local: Local;
  /** The event under way, for a diagnosis. */
  readonly event: NodeEvent | undefined;
  receive(event: NodeEvent): Effects;
}

export class Machine implements Behaviour {
  local: Local;
  event: NodeEvent | undefined;

  constructor(
    readonly program: Program,
    self: NodeId,
    private readonly surroundings: Surroundings,
    /** How often each type of event has been tried. The machines of one model share it; without it, nothing is audited. */
    private readonly trials: Map<string, number> | undefined,
  ) {
    this.local = unstarted(self);
  }

  receive(event: NodeEvent): Effects {
    this.event = event;
    if (this.trials) this.#try(this.trials, event);
    const { local, effects } = react(this.program, this.local, event, this.surroundings);
    if (this.trials) for (const send of effects.sends) auditFrame(this.program.protocol.definition.frames, send);
    this.local = local;
    return effects;
  }

  #try(trials: Map<string, number>, given: NodeEvent): void {
    const tried = trials.get(given.type) ?? 0;
    if (tried >= TRIALS) return;
    trials.set(given.type, tried + 1);
    const [local, event] = [canonical(this.local), canonical(given)];
    const outcome = () =>
      canonical(react(this.program, local, event, { ...this.surroundings, choose: () => 0, draw: undefined }));
    const first = outcome();
    auditTokens(local, event, first);
    if (JSON.stringify(first) !== JSON.stringify(outcome())) throw unsteady();
  }
}
