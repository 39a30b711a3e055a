// Takes steps on a network, and says what happened in each.

import { chartsOf } from '../machine/compile.js';
import type { Outgoing } from '../machine/reaction.js';
import { viewsOf } from '../model/definition.js';
import type { RouteView } from '../model/property.js';
import { same } from '../model/tables.js';
import type { Packet } from '../model/tokens.js';
import type { StepLog } from '../network/network.js';
import { isAttacker, range } from '../network/scenario.js';
import {
  firstOf,
  kindOf,
  LINK_CHANGE,
  MOVE,
  NEW_ROUND,
  SEND,
  START,
  secondOf,
  type Taken,
  TICK,
  TIMER,
} from '../network/steps.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import type { NodeChange, RouteEntry, Step } from './format.js';
import { Naming } from './naming.js';
import { barredLinksOf, decisiveGuards, variablesOf } from './own-state.js';

type Portrait = Required<Omit<NodeChange, 'node' | 'notes'>>;

const some = <V>(items: readonly V[]): readonly V[] | undefined => (items.length > 0 ? items : undefined);

export class Narrator {
  readonly naming: Naming;

  constructor(
    readonly network: FixedNetwork,
    readonly names: readonly string[],
  ) {
    this.naming = new Naming(names);
  }

  take(before: Int32Array, taken: Taken): { row: Int32Array; told: Step } {
    const { network, names, naming } = this;
    const { row, log } = network.observe(before, taken);
    const choices = log.reactions.flatMap(({ node, effects }) =>
      (effects?.choices ?? []).map((option) => ({ node: names[node]!, chose: naming.exact(option) })),
    );
    const changes = range(network.size).flatMap((node) => this.#change(node, before[node]!, row[node]!, log) ?? []);
    const waits = log.waits.map(({ node, time }) => ({ node: names[node]!, time }));
    const refusals = log.heard
      .filter((node) => !changes.some((change) => change.node === names[node] && change.routes))
      .map((node) => ({ node: names[node]!, guards: this.#guardsAgainst(node, before[node]!, log) }))
      .filter(({ guards }) => guards.length > 0);
    const headline = this.#headline(taken.step, before, row, log);
    const told = {
      ...headline,
      waits: some(waits),
      choices: some(choices),
      refusals: some(refusals),
      changes: some(changes),
    };
    return { row, told: JSON.parse(JSON.stringify(told)) };
  }

  #headline(step: number, before: Int32Array, row: Int32Array, log: StepLog): Step {
    const { network, names, naming } = this;
    const { states, scenario } = network;
    const [first, second] = [firstOf(step), secondOf(step)];
    switch (kindOf(step)) {
      case START: {
        const numbers = log.reactions.filter(
          ({ node, event }) => event.type === 'start' && scenario.flows.some(([, dest]) => dest === node),
        );
        return {
          kind: 'start',
          numbers: numbers.map(({ node, event }) => ({ node: names[node]!, seq: event.seq as number })),
        };
      }
      case SEND: {
        const [source, dest] = scenario.flows[first]!;
        const { id } = log.reactions[0]!.event.packet as Packet;
        return { kind: 'send', node: names[source], to: names[dest], packet: id };
      }
      case TICK:
      case TIMER: {
        const { name, ticks } = states.all[before[first]!]!.timers[second]!.label.value;
        return { kind: 'timer', node: names[first], timer: naming.text(name), isLastTick: ticks === 1 || undefined };
      }
      case MOVE:
        if (network.transmitted) break;
        return { kind: 'move', node: names[first] };
      case LINK_CHANGE:
        return { kind: 'link-change', node: names[first], to: names[second], up: network.isUp(row, first, second) };
      case NEW_ROUND:
        return { kind: 'new-round' };
    }
    const { to, as, forged, tunnel } = network.transmitted!.outgoing.value;
    const named = (nodes: readonly number[]): string[] => nodes.map((node) => names[node]!);
    const [missedBy, ...alsoMissedBy] = named(log.missed);
    return {
      kind: kindOf(step) === MOVE ? 'move' : 'transmit',
      node: names[first],
      ...{ to: to && naming.text(to), as: as && naming.text(as), forged, tunnel },
      frame: this.#frame(network.transmitted!.outgoing.value),
      heardBy: named(log.heard),
      overheardBy: some(named(log.overheard)),
      missedBy,
      alsoMissedBy: some(alsoMissedBy),
    };
  }

  /** With its fields in the order of their declaration. */
  #frame({ frame }: Outgoing): Step['frame'] {
    const fields = Object.keys(this.network.scenario.protocol.definition.frames[frame.type]!.fields);
    return { type: frame.type, ...Object.fromEntries(fields.map((name) => [name, this.naming.brief(frame[name])])) };
  }

  #change(node: number, before: number, after: number, log: StepLog): NodeChange | undefined {
    const [was, is] = [this.#portrait(before), this.#portrait(after)];
    const changed = Object.entries(is).filter(([name, value]) => !same(value, was[name as keyof Portrait]));
    const packet = (value: unknown): string => `packet ${this.naming.brief(value)}`;
    const notes = log.reactions
      .flatMap(({ node: other, effects }) => (other === node && effects ? [effects] : []))
      .flatMap(({ delivered, discarded }) => [
        ...delivered.map((each) => `delivers ${packet(each)}`),
        ...discarded.map(
          (each) => `drops ${packet(each.packet)}${each.reason === 'attacker' ? '' : ` (${each.reason})`}`,
        ),
      ]);
    if (changed.length + notes.length === 0) return undefined;
    return { node: this.names[node]!, ...Object.fromEntries(changed), notes: some(notes) };
  }

  /** For an honest node that got a frame and sent nothing. */
  #guardsAgainst(node: number, before: number, log: StepLog): string[] {
    const { states, scenario } = this.network;
    const reaction = log.reactions.find((each) => each.node === node);
    if (!reaction || isAttacker(scenario, node)) return [];
    // A flood brings each node copies that it has seen, and to say so each time would be noise.
    const { to, forged } = this.network.transmitted!.outgoing.value;
    if (to === undefined && !forged) return [];
    const { sends = [], delivered = [], choices = [] } = reaction.effects ?? {};
    if (sends.length + delivered.length + choices.length > 0) return [];
    const { program, local } = states.all[before]!;
    return decisiveGuards(states.reactions.program(program).program, local.value, reaction.event);
  }

  #portrait(state: number): Portrait {
    const { naming } = this;
    const { states, scenario } = this.network;
    const { node, program, local, queue, timers } = states.all[state]!;
    const { self, context, charts } = local.value;
    const machines = chartsOf(states.reactions.program(program).program.model.definition);
    const hasPhases = (name: string): boolean =>
      Object.keys(machines.find((chart) => chart.name === name)!.machine.states).length > 1;
    const views = isAttacker(scenario, node) || Object.keys(context).length === 0 ? {} : viewsOf(scenario.protocol);
    const view = (name: string): unknown => views[name]?.({ self, context, params: scenario.protocol.params } as never);
    return {
      states: charts
        .filter(({ chart }) => hasPhases(chart))
        .map(({ chart, key, state }) =>
          naming.text(`${chart}${key ? `(${key})` : ''}: ${typeof state === 'string' ? state : JSON.stringify(state)}`),
        ),
      queue: queue.map(({ outgoing: { value } }) =>
        naming.text(`${value.forged ? 'forged ' : ''}${value.frame.type}${value.to ? ` to ${value.to}` : ''}`),
      ),
      timers: timers.map(({ label, remaining }) => naming.text(`${label.value.name} in ${remaining}`)),
      routes: ((view('routes') ?? []) as RouteView[]).map(
        ({ dest, next, hops, seq, valid }): RouteEntry => ({
          dest: naming.text(dest),
          next: naming.text(next),
          hops,
          seq,
          valid,
        }),
      ),
      variables: isAttacker(scenario, node) ? [] : variablesOf(scenario.protocol.definition, context, naming),
      blacklist: [
        ...Object.keys(view('blacklist') ?? {}).map((id) => naming.text(id)),
        ...barredLinksOf(context, naming),
      ],
    };
  }
}
