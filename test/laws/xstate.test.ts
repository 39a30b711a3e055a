// A chart means what it means in XState: generated ones take the same steps in the checker as under createActor.
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { and, assign, cancel, createActor, createMachine, enqueueActions, not, or, raise, stateIn } from 'xstate';
import { defineProtocol, fromMachine, toMachine } from '../../src/index.js';
import { Macrostep } from '../../src/machine/macrostep.js';
import { NodeStates } from '../../src/network/node-states.js';
import { TimerLists } from '../../src/network/timers.js';
import { configureProtocol } from '../../src/options/configure.js';
import { scenarioOf } from '../../src/options/job.js';
import { failureOf, runs } from './generated.js';

const TARGETS = ['pH', 'qH', 'q1z', 'q2z', 'end'];
const EVENTS = ['A', 'B', 'C'];
const IDS = ['p', 'p1', 'p2', 'q', 'q1', 'q1a', 'q1b', 'q2', 'q2a', 'q2b', 'r'];
const CONTEXT = { log: '', fuel: 3, count: 0 };

const guards = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('isEven', 'isEven', 'isB', 'namedAnd', 'inline', 'checked', 'above').map((name) => [name]),
    fc.constantFrom(...IDS).map((id) => ['stateIn', id]),
    fc.tuple(fc.constantFrom('and', 'or', 'not'), tie('any'), tie('any')),
  ),
})).any;
const actions = fc.array(
  fc.constantFrom('named', 'inline', 'assign', 'ran', 'params', 'enqueue', 'raise', 'later', 'laterById', 'cancel'),
  { maxLength: 2 },
);
const transition = fc.record({
  target: fc.option(fc.constantFrom(...IDS, ...IDS, ...TARGETS), { nil: undefined, freq: 3 }),
  guard: fc.option(guards, { nil: undefined, freq: 2 }),
  reenter: fc.boolean(),
  actions,
});
const rarely = (arbitrary, none) => fc.oneof({ arbitrary: fc.constant(none), weight: 3 }, arbitrary);
const handler = fc.oneof({ arbitrary: fc.constant('absent'), weight: 3 }, fc.constant('forbidden'), {
  arbitrary: fc.array(transition, { minLength: 1, maxLength: 2 }),
  weight: 3,
});
const node = fc.record({
  on: fc.tuple(handler, handler, handler),
  wildcard: rarely(transition),
  onDone: transition,
  always: rarely(transition),
  after: rarely(fc.tuple(fc.constantFrom(2, 3, 7), transition)),
  entry: rarely(actions, []),
  exit: rarely(actions, []),
});
const charts = fc.record(Object.fromEntries(['root', ...IDS].map((id) => [id, node])));
const inputs = fc.array(fc.constantFrom(...EVENTS, 'fire'), { minLength: 6, maxLength: 12 });

const noted = (context, event, text) => ({
  log: `${context.log.slice(-300)} ${text}@${event.type.replace(/^xstate\.init|^start/, 'init')}`,
  count: context.count + 1,
});
const GUARDS = {
  isEven: ({ context }) => context.count % 2 === 0,
  isB: ({ event }) => event.type === 'B',
  above: ({ context }, { least }) => context.count > least,
  hasFuel: ({ context }) => context.fuel > 0,
  namedAnd: and(['isEven', not(({ event }) => event.type === 'A')]),
};
const burn = assign({ fuel: ({ context }) => context.fuel - 1 });
const viaAssign = assign(({ context, event }) => noted(context, event, 'ran'));

/** What each side writes in its own way. */
const OURS = {
  note:
    (text) =>
    ({ context, event, set }, params) =>
      set(noted(context, event, params ?? text)),
  checked: ({ check }) => check('namedAnd'),
  ran: ({ run }) => run('viaAssign'),
};
const THEIRS = {
  note: (text) => assign(({ context, event }, params) => noted(context, event, params ?? text)),
  checked: 'namedAnd',
  ran: 'viaAssign',
};

function configOf(chart, side) {
  const guardOf = ([kind, first, second]) =>
    ({
      and: () => and([guardOf(first), guardOf(second)]),
      or: () => or([guardOf(first), guardOf(second)]),
      not: () => not(guardOf(first)),
      stateIn: () => stateIn(`#${first}`),
      inline:
        () =>
        ({ context }) =>
          context.count % 3 === 0,
      checked: () => side.checked,
      above: () => ({ type: 'above', params: { least: 4 } }),
    })[kind]?.() ?? kind;
  // Only a transition on an event raises one at once, and a later one, so that no chart loops.
  const actionsOf = (kinds, place, next) =>
    kinds.flatMap(
      (kind) =>
        ({
          named: 'named',
          inline: side.note(place),
          assign: assign({ count: ({ context }) => context.count + 2 }),
          ran: side.ran,
          params: { type: 'named', params: `with ${place}` },
          enqueue: enqueueActions(({ enqueue, check }) => check('isEven') && enqueue('named')),
          raise: next ? raise({ type: next }) : [],
          later: raise({ type: 'B' }, { delay: 5 }),
          laterById: raise({ type: 'A' }, { delay: 4, id: 'B' }),
          cancel: cancel('B'),
        })[kind],
    );
  const transitionOf = ({ target, guard, reenter, actions }, place, next) => ({
    // A history state is refused as the target of a state within its parent.
    target: target && !(target.endsWith('H') && place[0] === target[0]) ? `#${target}` : undefined,
    guard: guard && guardOf(guard),
    reenter: reenter && !place.startsWith('root'),
    actions: actionsOf(actions, place, next),
  });
  const fuelled = ({ guard = 'isB', actions, ...rest }) => ({
    ...rest,
    guard: and(['hasFuel', guard]),
    actions: [burn, ...actions],
  });
  const stateOf = (id, more = {}) => {
    const { on, wildcard, onDone, always, after, entry, exit } = chart[id];
    const handlers = EVENTS.flatMap((type, i) => {
      if (on[i] === 'absent') return [];
      return [
        [
          type,
          on[i] === 'forbidden' ? undefined : on[i].map((each) => transitionOf(each, `${id}.${type}`, EVENTS[i + 1])),
        ],
      ];
    });
    const eventless = always && transitionOf(always, `${id}.always`);
    return {
      ...more,
      ...(id !== 'root' && { id }),
      on: { ...Object.fromEntries(handlers), ...(wildcard && { '*': fuelled(transitionOf(wildcard, `${id}.*`)) }) },
      ...(['q', 'q1'].includes(id) && { onDone: { target: '#r', actions: actionsOf(onDone.actions, `${id}.done`) } }),
      always: eventless && fuelled(eventless),
      after: after && { [after[0]]: transitionOf(after[1], `${id}.after`) },
      entry: actionsOf(entry, `${id}.entry`),
      exit: actionsOf(exit, `${id}.exit`),
    };
  };
  const compound = (id, ...children) =>
    stateOf(id, {
      initial: children[0],
      states: {
        ...Object.fromEntries(children.map((each) => [each, stateOf(each)])),
        ...(id === 'p' ? { pH: { id: 'pH', type: 'history' } } : { z: { id: `${id}z`, type: 'final' } }),
      },
    });
  const q = stateOf('q', {
    type: 'parallel',
    states: {
      q1: compound('q1', 'q1a', 'q1b'),
      q2: compound('q2', 'q2a', 'q2b'),
      qH: { id: 'qH', type: 'history', history: 'deep' },
    },
  });
  return stateOf('root', {
    initial: 'p',
    states: { p: compound('p', 'p1', 'p2'), q, r: stateOf('r'), end: { id: 'end', type: 'final' } },
  });
}

function machineOf(chart) {
  const actions = { named: THEIRS.note('named'), viaAssign };
  return createMachine({ ...configOf(chart, THEIRS), id: 'chart', context: CONTEXT }, { guards: GUARDS, actions });
}

/** XState's actor, on a clock that goes from one timer to the next. */
function actorOf(machine) {
  const timers = new Set();
  let now = 0;
  const clock = {
    setTimeout(fire, delay) {
      const timer = { fire, due: now + delay };
      timers.add(timer);
      return timer;
    },
    clearTimeout: (timer) => timers.delete(timer),
  };
  const actor = createActor(machine, { clock }).start();
  if (machine.id === 'chart') actor.send({ type: 'start' });
  return {
    take(input) {
      if (actor.getSnapshot().status === 'done') return;
      if (input !== 'fire') return actor.send({ type: input });
      const [next] = [...timers].sort((a, b) => a.due - b.due);
      if (!timers.delete(next)) return;
      now = next.due;
      next.fire();
    },
    get state() {
      const { value, context, status } = actor.getSnapshot();
      if (status === 'done') return { value, context };
      return { value, context, timers: [...timers].map(({ due }) => due - now).sort((a, b) => a - b) };
    },
  };
}

async function nodeOf(chart, isPlain, change) {
  const model = defineProtocol({ id: 'generated', context: CONTEXT, events: { A: {}, B: {}, C: {} } })
    .define({ guards: GUARDS, actions: { named: OURS.note('named'), viaAssign } })
    .chart('chart', change(configOf(chart, OURS)));
  const [scenario] = scenarioOf(await configureProtocol(model), [], {});
  const states = new NodeStates(scenario, isPlain);
  const after = (state, event) => states.branches(state, states.event(event))[0]?.state ?? state;
  return {
    start: after(states.unstarted(0, 2), { type: 'start' }),
    /** Timers that tie may fire in any order. */
    successors(state, input) {
      const { timers } = states.all[state];
      if (input !== 'fire') return [after(state, { type: input })];
      const due = timers.filter(({ remaining }) => remaining === timers[0].remaining);
      const fired = due.map(({ label, remaining }, i) => after(states.elapsed(state, remaining, i), label.value.event));
      return timers.length === 0 ? [state] : fired;
    },
    show(state) {
      const { local, timers } = states.all[state];
      const { charts, context } = local.value;
      return { value: charts[0].state, context, timers: timers.map(({ remaining }) => remaining) };
    },
  };
}

const law = (change = (config) => config) =>
  fc.asyncProperty(charts, inputs, fc.boolean(), async (chart, events, isPlain) => {
    const [actor, node] = [actorOf(machineOf(chart)), await nodeOf(chart, isPlain, change)];
    let states = [node.start];
    for (const input of [undefined, ...events]) {
      if (input) actor.take(input);
      const next = input ? [...new Set(states.flatMap((state) => node.successors(state, input)))] : states;
      expect(next.map(node.show), 'the steps differ').toContainEqual(expect.objectContaining(actor.state));
      states = next.filter((state) => expect.objectContaining(actor.state).asymmetricMatch(node.show(state)));
    }
  });

it('a generated machine takes the same steps after a round trip through fromMachine and toMachine', () =>
  fc.assert(
    fc.property(charts, inputs, (chart, events) => {
      const original = actorOf(machineOf(chart));
      const copy = actorOf(
        toMachine(fromMachine(machineOf(chart), { id: 'chart', events: { A: {}, B: {}, C: {} } }), { self: 'n' }),
      );
      for (const input of [undefined, ...events]) {
        if (input) for (const actor of [original, copy]) actor.take(input);
        const { value, context } = original.state;
        expect(copy.state).toMatchObject({ value: { chart: value }, context });
      }
    }),
    runs(150),
  ));

const DIFFER = /the steps differ/;

afterEach(() => vi.restoreAllMocks());

it("generated charts take the same steps as under XState's actor", () => fc.assert(law(), runs(300)));

it('fails if a forbidden transition is dropped', async () => {
  const dropping = ({ on = {}, states, ...state }) => ({
    ...state,
    on: Object.fromEntries(Object.entries(on).filter(([, handler]) => handler)),
    states: states && Object.fromEntries(Object.entries(states).map(([name, child]) => [name, dropping(child)])),
  });
  expect(await failureOf(law(dropping), 300)).toMatch(DIFFER);
});

it('fails if `check` does not evaluate a combinator', async () => {
  const { ask } = Macrostep.prototype;
  vi.spyOn(Macrostep.prototype, 'ask').mockImplementation(function (named, ...rest) {
    return 'check' in named.rule ? false : ask.call(this, named, ...rest);
  });
  expect(await failureOf(law(), 300)).toMatch(DIFFER);
});

it('fails if a delayed raise replaces an earlier one', async () => {
  const { changed } = TimerLists.prototype;
  vi.spyOn(TimerLists.prototype, 'changed').mockImplementation(function (timers, change) {
    return changed.call(this, timers, { ...change, keepsEarlier: undefined });
  });
  expect(await failureOf(law(), 300)).toMatch(DIFFER);
});
