// What an attacker can put in a field beyond what the field's kind suggests. It has the protocol's code, so it can run any
// rule on anything that it knows, and keep the values that come out.

import type { NamedRule, NodeEvent } from '../../model/definition.js';
import { canMake } from '../../model/derivation.js';
import type { Frame } from '../../model/fields.js';
import { addedFields } from '../../model/forgery.js';
import { isAddress, type NodeId, nodeIndex } from '../../model/node-id.js';
import type { Note, Rehearsed } from '../../model/repertoire.js';
import type { Heard } from '../../model/scope.js';
import { same } from '../../model/tables.js';
import { tokensIn } from '../../model/tokens.js';
import { remembered } from '../../support/maps.js';
import { ownVariables } from '../own-rules.js';
import { honestOf, type Local, type Program, START } from '../reaction.js';
import { canonical, textOf } from '../values.js';
import { Harvest } from './harvest.js';
import { ownActions, sentOn, started, statesAfter } from './trials.js';

const NOTHING: Rehearsed = { made: [], notes: [] };
const MAX_REMEMBERED = 50_000;

class Stage {
  readonly #honest: Program;
  readonly #actions: readonly NamedRule[];
  readonly #declared = new Set<string>();
  readonly #known = new Map<string, Rehearsed>();

  constructor(
    private readonly attacker: Program,
    self: NodeId,
  ) {
    this.#honest = honestOf(attacker);
    this.#actions = ownActions(attacker.protocol.definition);
    new Harvest(attacker, this.#honest, started(this.#honest, self), START, this.#declared).tryStamps();
  }

  rehearse({ self, inner }: Local, heard: Heard<Frame> | undefined, notes: readonly Note[]): Rehearsed {
    if (this.#actions.length + this.#honest.protocol.definition.stamps.length === 0) return NOTHING;
    const key = `${self} ${inner && textOf(inner)} ${heard?.from} ${heard && textOf(heard.frame)} ${notes.map(textOf)}`;
    return remembered(this.#known, key, () => {
      if (this.#known.size > MAX_REMEMBERED) this.#known.clear();
      const event = heard ? { type: heard.frame.type, from: heard.from, frame: heard.frame } : START;
      return this.#run(inner ?? started(this.#honest, self), event, notes);
    });
  }

  #run(own: Local, event: NodeEvent, earlier: readonly Note[]): Rehearsed {
    // A stamp may read what the node has only just noted.
    const harvests = [own, ...statesAfter(this.#honest, own, event)].map(
      (local) => new Harvest(this.attacker, this.#honest, local, event, this.#declared, earlier),
    );
    for (const harvest of harvests) harvest.tryStamps();
    // A rule may act only at a node that the frame names, so the attacker plays each of those too.
    const named = Object.values(event.frame ?? {})
      .filter(isAddress)
      .filter((node) => nodeIndex(node) >= 0 && node !== own.self);
    const others = [...new Set(named)].map((node) => started(this.#honest, node));
    const notes = others.flatMap((local) => this.#notesOf(local, event, own.self));
    for (const local of [own, ...others, ...[...earlier, ...notes].map((note) => this.#having(note))])
      for (const frame of this.#sentBy(local, event)) harvests[0]!.add(frame, local.self);
    return { made: harvests.flatMap(({ made }) => [...made.values()]), notes };
  }

  #sentBy(local: Local, event: NodeEvent): Frame[] {
    return [undefined, ...this.#actions].flatMap((action) => sentOn(this.#honest, local, event, action));
  }

  #having({ node, variables }: Note): Local {
    const local = started(this.#honest, node);
    return { ...local, context: { ...local.context, ...variables } };
  }

  /** What a node that it plays would remember of a frame, if that changes what the node later puts in the defence's fields. */
  #notesOf(local: Local, event: NodeEvent, attacker: NodeId): Note[] {
    const { definition, isBuiltIn } = this.#honest.protocol;
    const knows = this.attacker.knows!;
    const said = (state: Local): unknown[] =>
      this.#sentBy(state, event).flatMap((frame) =>
        frame.type in knows.frames ? addedFields(knows, frame.type).map((name) => frame[name]) : [],
      );
    const held = tokensIn(event);
    return (isBuiltIn ? [] : statesAfter(this.#honest, local, event)).flatMap(({ context }) => {
      const changed = ownVariables(definition)
        .filter((name) => !same(context[name], local.context[name]))
        .filter((name) => tokensIn(context[name]).every((token) => canMake(token, attacker, held)));
      const note = { node: local.self, variables: Object.fromEntries(changed.map((name) => [name, context[name]])) };
      if (changed.length === 0) return [];
      const [without, withIt] = [said(local), said(this.#having(note))];
      return withIt.every((value) => without.some((other) => same(other, value))) ? [] : [canonical(note)];
    });
  }
}

const stages = new WeakMap<Program, Stage>();

export function rehearse(
  attacker: Program,
  local: Local,
  heard?: Heard<Frame>,
  notes: readonly Note[] = [],
): Rehearsed {
  return remembered(stages, attacker, () => new Stage(attacker, local.self)).rehearse(local, heard, notes);
}
