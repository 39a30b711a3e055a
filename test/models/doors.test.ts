// Real XState machines and graphology graphs, in and out.
import Graph from 'graphology';
import { describe, expect, it } from 'vitest';
import * as ours from 'xstate';
import { getShortestPaths, toDirectedGraph } from 'xstate/graph';
import * as older from 'xstate-older';
import * as holecheck from '../../src/index.js';

const { aodv, check, field, fromMachine, replay, simulate, toGraph, toMachine } = holecheck;
const frames = { data: { role: 'data', fields: { packet: field.packet } } };
// The machine under test has room for one packet at a time.
const HONEST = { attacker: 'none', property: 'delivery', sends: 'quiet' };

describe.each([
  ['our XState', ours],
  ['an older XState', older],
])('a machine of %s', (_, { setup, emit, raise, cancel, assign, enqueueActions, and, not, createActor }) => {
  /** Sends its first packet straight to the destination after a delay, unless that is cancelled. */
  const direct = (cancels) =>
    setup({
      guards: { isMine: ({ context, event, self }) => context.me === self.id && event.frame.packet.dest === self.id },
      actions: {
        post: emit(({ context: { packet } }) => ({
          type: 'unicast',
          to: packet.dest,
          frame: { type: 'data', packet },
        })),
        keep: enqueueActions(({ enqueue, event, self }, { delay }) => {
          enqueue.assign({ packet: event.packet.origin === self.id ? event.packet : null });
          enqueue.raise({ type: 'release' }, { id: 'soon', delay });
        }),
      },
    }).createMachine({
      id: 'direct',
      context: ({ input }) => ({ me: input.self, packet: null }),
      initial: 'idle',
      on: {
        data: {
          guard: and(['isMine', not(() => false)]),
          actions: emit(({ event }) => ({ type: 'deliver', packet: event.frame.packet })),
        },
      },
      states: {
        idle: {
          on: {
            send: {
              target: '#direct.busy',
              actions: [{ type: 'keep', params: { delay: 5 } }, raise({ type: 'kept' })],
            },
          },
        },
        busy: {
          tags: 'busy',
          on: {
            kept: { actions: cancels ? cancel('soon') : [] },
            release: { target: 'idle', actions: ['post', assign({ packet: null })] },
          },
        },
      },
    });
  const protocol = (cancels) => fromMachine(direct(cancels), { id: 'direct', frames });

  it('is a protocol', async () => {
    expect((await check(protocol(false), { ...HONEST, topology: 'S-D' })).verdict).toBe('holds');
    expect((await check(protocol(true), { ...HONEST, topology: 'S-D' })).verdict).toBe('violated');
    const { results } = await simulate(protocol(false), { attacker: 'none', topology: 'S-D', duration: 5 });
    expect(results[0].deliveryRatio).toBe(1);
  });

  it('has counterexamples that replay', async () => {
    const { counterexample } = (await check(protocol(false), { ...HONEST, nodes: 3 })).results[0];
    expect(counterexample.nodes).toHaveLength(3);
    expect((await replay(counterexample, { protocol: protocol(false) })).detail).toContain('the saved steps still');
  });

  it('comes back out, and runs under that createActor', () => {
    const [clock, sent] = [new ours.SimulatedClock(), []];
    const actor = createActor(toMachine(protocol(false), { self: 'a' }), { clock }).start();
    actor.on('unicast', ({ to }) => sent.push(to));
    actor.send({ type: 'send', packet: { source: 'a', dest: 'b', id: 1 } });
    expect(actor.getSnapshot().hasTag('busy')).toBe(true);
    clock.increment(5);
    expect([sent, actor.getSnapshot().hasTag('busy')]).toEqual([['b'], false]);
  });
});

describe('a machine as a chart', () => {
  const adding = (config, implementations) =>
    aodv.extend({ id: 'added', blacklists: true }).chart('added', ours.createMachine(config, implementations));
  const barring = ours.raise(({ event }) => ({ type: 'blacklist', node: event.from }));
  const verdictOf = async (protocol) =>
    (await check(protocol, { attacker: 'none', topology: 'S-D', property: 'no-false-accusation' })).verdict;

  it("keeps a rule to itself whose name is the model's, and lets `provide` override any other", async () => {
    const guarded = (name) =>
      adding({ on: { rrep: { guard: name, actions: barring } } }, { guards: { [name]: () => false } });
    expect(await verdictOf(guarded('trustReply'))).toBe('holds');
    expect(await verdictOf(guarded('isOdd').provide({ guards: { isOdd: () => true } }))).toBe('violated');
  });

  it('has timers of its own, though another has the same ids', async () => {
    const waiting = (actions) =>
      ours.createMachine({
        initial: 'a',
        states: { a: { on: { rrep: 'b' } }, b: { after: { 3: { target: 'c', actions } } }, c: {} },
      });
    const accuse = ours.raise(({ context }) => ({ type: 'blacklist', node: Object.keys(context.routes)[0] }));
    const protocol = aodv
      .extend({ id: 'two', blacklists: true })
      .chart('one', waiting(accuse))
      .chart('two', waiting([]));
    expect(await verdictOf(protocol)).toBe('violated');
  });

  it.each([
    [{ initial: 'a', states: { a: { on: { rrep: 'h' } }, h: { type: 'history' } } }, 'Enter it from outside'],
    [{ invoke: { src: 'other' } }, '`invoke`'],
    [{ context: { routes: {} } }, 'context field "routes"'],
    [{ on: { rrepp: {} } }, 'Did you mean "rrep"?'],
    [{ on: { rrep: { actions: ours.emit({ type: 'unicast', frame: {} }) } } }, 'without `to`'],
    [{ on: { rrep: { actions: ours.emit({ type: 'brodcast', frame: {} }) } } }, 'Did you mean "broadcast"?'],
    [{ on: { rrep: { actions: ours.sendTo('other', { type: 'x' }) } } }, 'other'],
    [{ on: { rrep: { actions: ours.spawnChild('other') } } }, 'spawn'],
  ])('is refused by name: %#', (config, message) =>
    expect(async () => verdictOf(adding(config))).rejects.toThrow(message),
  );
});

describe('toMachine', () => {
  const modelsOf = (kind) =>
    Object.values(holecheck)
      .filter((each) => each?.kind === kind)
      .map((model) => [model.id, model]);

  it.each(modelsOf('protocol'))('%s delivers over a relay as plain actors', (_, protocol) => {
    const near = { 7: ['my relay'], 'my relay': ['7', 'x.y'], 'x.y': ['my relay'] };
    const [clock, air, delivered, actors] = [new ours.SimulatedClock(), [], [], {}];
    for (const from of Object.keys(near)) {
      actors[from] = ours.createActor(toMachine(protocol, { self: from }), { clock });
      actors[from].on('broadcast', ({ frame }) => air.push(...near[from].map((to) => ({ from, to, frame }))));
      actors[from].on('unicast', ({ to, frame }) => air.push({ from, to, frame }));
      actors[from].on('deliver', ({ packet }) => delivered.push(packet));
      actors[from].on('askNeighbours', ({ node }) => {
        const neighbours = Object.fromEntries(near[node].map((name) => [name, true]));
        actors[from].send({ type: 'neighbours', node, neighbours });
      });
      actors[from].start();
    }
    actors[7].send({ type: 'send', packet: { source: '7', dest: 'x.y', id: 1 } });
    for (let tick = 0; tick < 500; tick++) {
      for (let next = air.shift(); next; next = air.shift())
        actors[next.to].send({ type: next.frame.type, from: next.from, frame: next.frame });
      clock.increment(10);
    }
    expect(delivered[0]).toMatchObject({ source: '7', dest: 'x.y', id: 1 });
  });

  it.each(modelsOf('attacker'))('%s takes a request', (_, attacker) => {
    const actor = ours.createActor(toMachine(attacker, { self: 'm', flows: [['s', 'd']], partners: ['n'] })).start();
    actor.send({
      type: 'rreq',
      from: 's',
      frame: { type: 'rreq', origin: 's', dest: 'd', id: 1, originSeq: 2, destSeq: 0, hops: 0 },
    });
    expect(actor.getSnapshot().status).toBe('active');
    actor.stop();
  });

  it("can be read by XState's graph tools", () => {
    const machine = toMachine(aodv, { self: 's' });
    const discovery = toDirectedGraph(machine).children.find(({ id }) => id === 'discovery');
    expect(discovery.children.flatMap(({ edges }) => edges).map(({ target }) => target.key)).toContain('discovering');
    const events = [{ type: 'send', packet: { source: 's', dest: 'd', id: 1 } }];
    const paths = getShortestPaths(machine, {
      events,
      stopWhen: ({ context }) => context.buffer.length > 0,
      filterEvents: (_, { type }) => type === 'send',
    });
    expect(paths.map(({ state }) => state.context.requestId)).toEqual([0, 1]);
  });
});

describe('graphology', () => {
  const graph = new Graph({ multi: true });
  for (const [a, b] of ['SA', 'AS', 'DA', 'SM', 'MM']) graph.mergeEdge(a, b);

  it.each([
    ['a graph', graph],
    ['its export', JSON.parse(JSON.stringify(graph.export()))],
  ])('%s is a topology', async (_, topology) => {
    const [given, inline] = await Promise.all([topology, 'S-A,A-D,S-M'].map((topology) => check('aodv', { topology })));
    expect(given.results.map(({ counterexample }) => counterexample)).toEqual(
      inline.results.map(({ counterexample }) => counterexample),
    );
    expect((await simulate('aodv', { topology, duration: 2 })).results[0].deliveryRatio).toBeLessThan(1);
    expect((await toGraph(topology)).size).toBe(3);
  });

  it.each([
    [{}, /a topology is a file/],
    [5, /a topology is a file/],
    [{ nodes: [{ key: 'S' }], edges: [{ source: 'S', target: 'D' }] }, /no graphology graph.*"D" not found/],
  ])('refuses %j', async (topology, reason) => {
    const refusal = check('aodv', { topology });
    await expect(refusal).rejects.toBeInstanceOf(holecheck.HolecheckError);
    await expect(refusal).rejects.toThrow(reason);
  });
});
