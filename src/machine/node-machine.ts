// One node as a machine that `createActor` runs.
//
// Each event from outside is one reaction, which is computed just as in a check. The machine has a parallel region for each
// chart, with the chart's states, and repeats in them the transitions that the reaction took.
import { type AnyStateMachine, createMachine, enqueueActions } from 'xstate';
import { type Context, type NodeEvent, timerUnitOf } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import type { Packet } from '../model/tokens.js';
import {
  forAnyRelease,
  initialChildOf,
  rootOf,
  type StateNode,
  stateWithId,
  transitionsIn,
} from '../model/xstate-internals.js';
import { type CompiledChart, chartsOf, TAKEN, type TransitionLabel } from './compile.js';
import { fastDriver } from './driver.js';
import { react, unstarted } from './macrostep.js';
import type { RuleLabel } from './own-rules.js';
import { type Effects, type Local, MOVE, type Outgoing, type Program, type TimerChange } from './reaction.js';

/** The model's context, with the rest of the node's state and the names of its running timers. */
type NodeContext = Context & { readonly $node?: Omit<Local, 'context'>; readonly $timers?: readonly string[] };

interface Enqueue {
  assign(change: object): void;
  raise(event: NodeEvent, options?: { id: string; delay: number }): void;
  cancel(id: string): void;
  emit(event: NodeEvent): void;
}

const TIMER = 'holecheck.timer';

/** XState reads a dot in a name as a step to a child. */
const withoutDots = (name: string): string => name.replaceAll('.', '_');

/** `events` learns which event of the region stands for each transition. */
function regionOf(chart: CompiledChart, events: Map<RuleLabel, string>): object {
  const idOf = (node: StateNode): string => withoutDots([chart.name, ...node.path].join('/'));
  const stateOf = (node: StateNode): object => {
    const on: Record<string, object> = {};
    for (const { actions, target, reenter } of transitionsIn(node)) {
      const label = (actions as { type?: string; params?: TransitionLabel }[]).find(({ type }) => type === TAKEN)!
        .params!;
      let event = label.text.replaceAll('*', 'any');
      while (event in on) event += "'";
      on[event] = { target: target?.map((each) => `#${idOf(each)}`), reenter };
      if (target && !chart.per) events.set(label, event);
    }
    const { tags, meta, description, type, history } = node;
    const first = type === 'history' && typeof node.config.target === 'string' ? node.config.target : undefined;
    return {
      id: idOf(node),
      type,
      tags,
      meta,
      description,
      history,
      target: first?.startsWith('#') ? `#${idOf(stateWithId(chart.machine, first))}` : first,
      initial: initialChildOf(node)?.key,
      on,
      states: Object.fromEntries(Object.entries(node.states).map(([key, child]) => [key, stateOf(child)])),
    };
  };
  return stateOf(rootOf(chart.machine));
}

/** The application names a packet's first node `source` or `origin`, and gets the packet back as it gave it. */
function withToken(event: NodeEvent, self: NodeId): NodeEvent {
  if (event.type !== 'send') return event;
  const packet = event.packet as { source?: string } | undefined;
  return { ...event, packet: { $: 'packet', origin: packet?.source ?? self, ...packet } };
}

function givenBack({ $: _kind, origin, ...packet }: Packet): object {
  return 'source' in packet ? packet : { ...packet, origin };
}

function emittedBy({ sends, delivered, discarded, asks }: Effects): NodeEvent[] {
  const sending = ({ frame, to, as, tunnel }: Outgoing): NodeEvent => ({
    type: tunnel ? 'tunnel' : to === undefined ? 'broadcast' : 'unicast',
    ...(to !== undefined && { to }),
    ...(as !== undefined && { as }),
    frame,
  });
  return [
    ...sends.map(sending),
    ...delivered.map((packet) => ({ type: 'deliver', packet: givenBack(packet) })),
    ...discarded.map(({ packet, reason }) => ({ type: 'discard', packet: givenBack(packet), reason })),
    ...asks.map((node) => ({ type: 'askNeighbours', node })),
  ];
}

export function nodeMachine(program: Program, self: NodeId, choose: (count: number) => number): AnyStateMachine {
  const { definition } = program.model;
  const events = new Map<RuleLabel, string>();
  const regions = chartsOf(definition).map((chart) => [withoutDots(chart.name), regionOf(chart, events)] as const);

  function changeTimer(enqueue: Enqueue, change: TimerChange): void {
    if (!change.event || !change.keepsEarlier) enqueue.cancel(change.name);
    if (change.event)
      enqueue.raise(
        { type: TIMER, change },
        { id: change.name, delay: change.duration * timerUnitOf(program.protocol) },
      );
  }

  function step({ $node, $timers = [], ...context }: NodeContext, event: NodeEvent, enqueue: Enqueue): void {
    const repeated: string[] = [];
    const taken = { add: (label: RuleLabel) => events.has(label) && repeated.push(events.get(label)!) };
    const before = $node ? { ...$node, context } : unstarted(self);
    const { local, effects } = react(program, before, event, { driver: fastDriver, choose, taken });
    const { context: after, ...rest } = local;
    const running = new Set($timers);
    for (const change of effects.timers) {
      changeTimer(enqueue, change);
      if (change.event) running.add(change.name);
      else running.delete(change.name);
    }
    enqueue.assign({ ...after, $node: rest, $timers: [...running] });
    for (const type of repeated) enqueue.raise({ type });
    for (const each of emittedBy(effects)) enqueue.emit(each);
  }

  const acting = (act: (context: NodeContext, event: NodeEvent, enqueue: Enqueue) => void): unknown =>
    enqueueActions(({ context, event, enqueue }) => act(context, event, enqueue as unknown as Enqueue));
  const actions = {
    start: acting(({ $timers = [] }, { seq = 1, routes = [] }, enqueue) => {
      for (const name of $timers) enqueue.cancel(name);
      step({}, { type: 'start', seq, routes }, enqueue);
    }),
    react: acting((context, event, enqueue) => step(context, withToken(event, self), enqueue)),
    fire: acting((context, event, enqueue) => {
      const change = event.change as TimerChange & { event: NodeEvent; isPeriodic?: true };
      if (change.isPeriodic) changeTimer(enqueue, change);
      const $timers = context.$timers!.filter((name) => change.isPeriodic || name !== change.name);
      step({ ...context, $timers }, change.event, enqueue);
    }),
  };
  const types = [...definition.events, ...Object.keys(program.protocol.definition.frames), MOVE.type];
  const on = {
    ...Object.fromEntries(types.map((type) => [type, { actions: 'react' }])),
    [TIMER]: { actions: 'fire' },
    start: { target: regions.map(([name]) => `.${name}`), actions: 'start' },
  };
  const config = { id: `${withoutDots(definition.id)} node`, type: 'parallel', context: {}, entry: 'start', on };
  return forAnyRelease(
    createMachine({ ...config, states: Object.fromEntries(regions) } as never, { actions } as never),
  );
}
