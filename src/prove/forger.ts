// What all worlds of a proof share of `general`: the decision trees of its frames, and what each frame teaches it.
import { CheckedProgram } from '../machine/checked.js';
import { fastDriver } from '../machine/driver.js';
import { sealed } from '../machine/sealing.js';
import type { Configured } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import type { ValueSet } from '../model/tables.js';
import { Forgeries, type FrameTemplate } from '../network/intruder/frame-template.js';
import { distinctFrames } from '../network/intruder/merge.js';
import { RepertoireCache } from '../network/intruder/repertoire-cache.js';
import { Trees } from '../network/intruder/trees.js';
import type { NodeStates, Transmission } from '../network/node-states.js';
import { programOf } from '../network/programs.js';
import type { Scenario } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { beat } from '../support/pulse.js';
import type { Single } from './single-node.js';

export type Memory = Readonly<Record<string, ValueSet<unknown>>>;

const withBudget = (scenario: Scenario, budget: number): Scenario => {
  const set = (model: Configured): Configured =>
    model.definition.forges ? { ...model, params: { ...model.params, budget, without: 'nothing' } } : model;
  return { ...scenario, attackers: scenario.attackers.map(set) };
};

/** The forger's node only follows or ignores each frame. The intruder adds what it forges. */
export const onlyRelaying = (scenario: Scenario): Scenario => withBudget(scenario, 0);

export interface Forged {
  readonly frame: Transmission;
  readonly isOverheard: boolean;
}

export class Forger {
  readonly node: number;
  readonly repertoires: RepertoireCache;
  readonly #trees: Trees;
  readonly #forgeries: Forgeries;
  readonly #effective = new Map<string, readonly Forged[]>();
  readonly lessons = new Map<string, Memory>();
  readonly #listeners = new Map<number, CheckedProgram>();

  constructor(
    readonly states: NodeStates,
    onTrial: () => void,
  ) {
    this.node = states.scenario.named;
    this.repertoires = new RepertoireCache(states);
    this.#forgeries = new Forgeries(states);
    this.#trees = new Trees(states, () => {
      beat();
      onTrial();
    });
  }

  /** One frame for each way to affect a node. With `to`, the node overhears it. */
  effective(template: FrameTemplate, { program, local }: Single, to: NodeId | null): readonly Forged[] {
    return remembered(this.#effective, `${template.id} ${local.id} ${to}`, () => {
      const tree = sealed(() => this.#trees.of(template, { program, local, overhears: to ?? undefined }, true));
      return distinctFrames(template, [tree], true, beat)
        .filter(({ isIdle }) => !isIdle)
        .map(({ options }) => ({
          frame: this.#forgeries.transmissionOf(template, to, options),
          isOverheard: to !== null,
        }));
    });
  }

  /** The attacker with a frame left to forge, so that it keeps what it hears. */
  listener(size: number): CheckedProgram {
    const make = (): CheckedProgram =>
      new CheckedProgram(programOf(withBudget(this.states.scenario, 1), this.node, size), fastDriver, true);
    return remembered(this.#listeners, size, make);
  }
}
