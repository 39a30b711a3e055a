// Made-up protocols that are nothing like AODV.
import fc from 'fast-check';
import { defineProtocol } from '../../src/index.js';

const EVENTS = ['ping', 'pong', 'tick'];
const PHASES = 3;

/** What a node does on one event in one phase. It always moves to a later phase, so every run ends. */
const rule = fc.option(
  fc.record({
    leap: fc.integer({ min: 1, max: 2 }),
    sends: fc.constantFrom([], ['ping'], ['ping'], ['pong'], ['ping', 'pong']),
    way: fc.constantFrom('all', 'all', 'all', 'back', 'parent'),
    adopts: fc.boolean(),
    waits: fc.constantFrom(false, false, false, true),
    mayRefuse: fc.constantFrom(false, false, false, true),
  }),
  { freq: 3 },
);
export const tables = fc.array(rule, { minLength: PHASES * EVENTS.length, maxLength: PHASES * EVENTS.length });

export function gossip(table) {
  const step = ({ context, event, set, choose, broadcast, unicast, startTimer }) => {
    const act = table[context.phase * EVENTS.length + EVENTS.indexOf(event.type)];
    if (!act || (act.mayRefuse && choose([false, true]))) return;
    set({ phase: context.phase + act.leap, parent: act.adopts ? (event.from ?? null) : context.parent });
    const to = { back: event.from, parent: context.parent }[act.way];
    for (const type of act.sends) to ? unicast(to, { type }) : broadcast({ type });
    if (act.waits) startTimer('tick', 1, { type: 'tick' });
  };
  const on = {
    ...Object.fromEntries(EVENTS.map((type) => [type, { actions: step }])),
    send: { actions: ({ broadcast }) => broadcast({ type: 'ping' }) },
  };
  return defineProtocol({
    id: 'gossip',
    frames: { ping: { fields: {} }, pong: { fields: {} } },
    events: { tick: {} },
    context: { phase: 0, parent: null },
  })
    .view('all', ({ context }) => context)
    .chart('gossip', { initial: 'on', states: { on: { on } } });
}
