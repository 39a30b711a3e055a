// The frames that a protocol's rules send when an attacker runs them in private, with no regard for their guards.

import type { Definition, NamedRule, NodeEvent } from '../../model/definition.js';
import type { Frame } from '../../model/fields.js';
import type { NodeId } from '../../model/node-id.js';
import { rootOf, type StateNode, transitionsIn } from '../../model/xstate-internals.js';
import { everyWay } from '../choice-enumerator.js';
import { nodesIn, RULES } from '../compile.js';
import { fastDriver } from '../driver.js';
import { Macrostep, react, type Surroundings, unstarted } from '../macrostep.js';
import { isOwnRule, ownCharts } from '../own-rules.js';
import { type Effects, type Local, noEffects, type Program, START } from '../reaction.js';

const MAX_CHOICES = 64;

function inlineActions(node: StateNode): NamedRule[] {
  const actions = [...node.entry, ...node.exit, ...transitionsIn(node).flatMap((transition) => transition.actions)];
  return actions.flatMap((action) => RULES.get(action as object) ?? []);
}

/** The actions that it adds to the protocol that it defends. */
export function ownActions(definition: Definition): NamedRule[] {
  return [
    ...Object.values(definition.actions).filter((rule) => isOwnRule(definition, rule)),
    ...ownCharts(definition).flatMap(({ machine }) => nodesIn(rootOf(machine)).flatMap(inlineActions)),
  ];
}

export function started(program: Program, self: NodeId): Local {
  return react(program, unstarted(self), START, { driver: fastDriver, choose: () => 0, takesShortcuts: true }).local;
}

/** Calls `trial` for each way to choose. Most actions were not written for the event at hand, and may throw. */
function tryEachWay(trial: (surroundings: Surroundings) => void): void {
  let runs = 0;
  for (const choose of everyWay()) {
    try {
      trial({ driver: fastDriver, takesShortcuts: true, choose });
    } catch {}
    if (++runs === MAX_CHOICES) break;
  }
}

/** The other contexts in which an event can leave a node. */
export function statesAfter(program: Program, local: Local, event: NodeEvent): Local[] {
  const states: Local[] = [];
  tryEachWay((surroundings) => states.push(react(program, local, event, surroundings).local));
  return states.filter(({ context }) => context !== local.context);
}

/** What a node sends on an event, or if `forced` runs on that, and then as each new timer fires. */
export function sentOn(program: Program, local: Local, event: NodeEvent, forced?: NamedRule): Frame[] {
  const all: Effects[] = [];
  tryEachWay((surroundings) => {
    const effects = noEffects();
    all.push(effects);
    const after = new Macrostep(program, local, effects, surroundings).handle(event, forced);
    for (const { event: due } of [...effects.timers])
      if (due) new Macrostep(program, after, effects, surroundings).handle(due);
  });
  return all.flatMap(({ sends }) => sends.map(({ frame }) => frame));
}
