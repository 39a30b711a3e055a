import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { aodv, check, defineProperty, field } from '../../src/index.js';
import { REDUCTIONS } from '../../src/search/lazy/reductions.js';
import { compareEngines } from '../helpers/agreement.js';
import { plant } from '../helpers/kernel.js';

const NO_RANGE = { relayRange: 'none' };
const TWO_FLOWS = [
  ['S', 'D'],
  ['D', 'S'],
];

async function expectAgreement(protocol, options, topologies) {
  const { compared, differing, lazy, sweep } = await compareEngines(protocol, options);
  expect(differing).toEqual([]);
  expect(compared).toBe(topologies);
  const evidence = ({ results }) =>
    results.map(({ verdict, counterexample, neverTaken }) => [verdict, counterexample, neverTaken]);
  expect(evidence(lazy)).toEqual(evidence(sweep));
}

describe.each(['aodv', 'risaodv'])('the lazy search and the sweep agree on each topology for %s', (protocol) => {
  it.each(['classic', 'low-seq', 'dropper'])('against %s up to 5 nodes', (attacker) =>
    expectAgreement(protocol, { attacker, nodes: 5 }, 444),
  );

  it.each([
    ['a loss', { nodes: 5, losses: 1, packets: 1 }, 444],
    ['two losses', { nodes: 4, losses: 2, attacker: 'dropper' }, 42],
    ['two rounds', { nodes: 5, rounds: 2, packets: 1 }, 444],
    ['two flows', { nodes: 4, flows: TWO_FLOWS, packets: 1 }, 42],
    [
      'two flows to one node',
      {
        nodes: 4,
        flows: [
          ['S', 'D'],
          ['A', 'D'],
        ],
        attacker: 'none',
        packets: 1,
      },
      42,
    ],
    ['two attackers of a kind', { nodes: 5, attackers: 2 }, 425],
    ['two attackers of two kinds', { nodes: 4, attacker: 'classic+dropper' }, 38],
    ['a link change', { nodes: 4, linkChanges: 1 }, 42],
    ['a link change among twins', { nodes: 4, linkChanges: 1, attacker: 'none' }, 28],
    [
      'eager timers and several first numbers',
      { nodes: 4, timers: 'eager', initialSeq: [1, 2], attacker: 'low-seq' },
      42,
    ],
    ['attackers that go first', { nodes: 5, schedule: 'attacker-first' }, 444],
  ])('with %s', (_, options, topologies) => expectAgreement(protocol, options, topologies));
});

it.each([...REDUCTIONS.map((name) => [[name]]), [REDUCTIONS]])(
  'gives the same verdicts without %j',
  async (without) => {
    const options = { nodes: 6, each: true, property: ['no-capture', 'no-forged-route'] };
    const { results } = await check('risaodv', { ...options, without, set: NO_RANGE });
    expect(results.map(({ sizes }) => sizes.map(({ violating }) => violating))).toEqual([
      [0, 2, 40, 742],
      [0, 1, 15, 218],
    ]);
  },
);

it("agrees on a user's property that reads links", async () => {
  const detour = defineProperty({
    id: 'detour',
    needs: ['routes'],
    premise: () => false,
    atEnd: ({ flows: [{ source, dest }], view, reaches }) =>
      view(dest, 'routes').some(({ hops }) => hops === 3) &&
      reaches(source, dest, { within: 2 }) &&
      'The way back is too long.',
  });
  const { differing, sweep } = await compareEngines('aodv', { nodes: 5, property: detour });
  expect(differing).toEqual([]);
  expect(sweep.results[0].sizes.at(-1).violating).toBeGreaterThan(0);
});

const MUTATIONS = [
  { guards: { mayAnswer: () => false } },
  { guards: { forwardsEveryReply: () => true } },
  { guards: { trustReply: ({ event }) => event.frame.hops > 0 || event.frame.seq < 50 } },
  { guards: { trustReply: ({ context, event }) => !context.routes[event.frame.dest] } },
  { guards: { trustReply: ({ choose }) => choose([true, false]) } },
  { guards: { isBetterRoute: ({ self, event }) => event.frame.dest !== self } },
  {
    guards: {
      listens: ({ context, event }) =>
        event.frame.type !== 'rreq' || event.frame.hops !== 1 || context.routes[event.frame.origin] !== undefined,
    },
  },
  { actions: { noteNeighbour: () => {} } },
  { actions: { handleDuplicate: ({ run }) => run('learnReverseRoute') } },
  { actions: { handleDuplicate: ({ check, run }) => check('isDestination') && run('answerAsDestination') } },
  { actions: { forwardRequest: ({ event, inherited }) => event.frame.hops < 1 && inherited() } },
  { actions: { forwardRequest: ({ inherited }) => [inherited(), inherited()] } },
  {
    actions: {
      forwardReply: ({ event, relay }) => event.frame.hops < 2 && relay({ ...event.frame, hops: event.frame.hops + 1 }),
    },
  },
  { actions: { sendData: ({ event, broadcast }) => broadcast({ type: 'data', packet: event.packet }) } },
];

it('agrees on randomly mutated protocols', async () => {
  const mutants = fc.subarray(MUTATIONS, { minLength: 1, maxLength: 3 });
  const agrees = async (mutations, attacker) => {
    const mutant = mutations.reduce((model, mutation) => model.provide(mutation), aodv);
    const { differing } = await compareEngines(mutant, { attacker, nodes: attacker === 'none' ? 4 : 5, packets: 1 });
    expect(differing).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(mutants, fc.constantFrom('classic', 'low-seq', 'none'), agrees), {
    seed: 7,
    numRuns: 12,
  });
});

it('agrees on generated protocols with honest roles', async () => {
  const rules = {
    jams: {
      rreq: {
        actions: ({ event, broadcast }) => event.frame.hops === 1 && broadcast({ type: 'order', node: event.from }),
      },
    },
    snoops: {
      overheard: {
        actions: ({ event, broadcast }) =>
          event.frame.type === 'rrep' && broadcast({ type: 'order', node: event.from }),
      },
    },
    times: { rreq: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from, duration: 1 }) } },
    links: {
      overheard: { actions: ({ event, raise }) => raise({ type: 'blacklistLink', ends: [event.from, event.to] }) },
    },
  };
  const drawn = fc.record({
    relays: fc.boolean(),
    rule: fc.constantFrom(...Object.keys(rules)),
    mutations: fc.subarray(MUTATIONS, { maxLength: 1 }),
    question: fc.constantFrom(
      { attacker: 'classic', nodes: 5, roles: { head: 1 } },
      { attacker: 'none', nodes: 5, roles: { head: 1 } },
      { attacker: 'none', nodes: 4, roles: { head: 2 }, losses: 1 },
      { attacker: 'low-seq', nodes: 5, roles: { head: 2 } },
      { attacker: 'dropper', nodes: 4, roles: { head: 1 }, linkChanges: 1 },
    ),
  });
  const verdicts = new Set();
  const agrees = async ({ relays, rule, mutations, question }) => {
    const frames = { order: { certifiedBy: 'head', fields: { node: field.node } } };
    const obey = ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.node });
    const protocol = mutations
      .reduce((model, mutation) => model.provide(mutation), aodv)
      .extend({ id: 'headed', roles: { head: { relays } }, overhears: true, blacklists: true, frames })
      .chart('head', { on: rules[rule] }, { role: 'head' })
      .chart('member', { on: { order: { actions: obey } } });
    const property = ['no-forged-route', 'delivery', 'no-false-accusation', 'detection', 'hop-integrity'];
    for (const each of [property, ['covered-recovery']]) {
      const { differing, sweep } = await compareEngines(protocol, { ...question, packets: 1, property: each });
      expect(differing).toEqual([]);
      for (const verdict of sweep.topologies.flatMap((topology) => topology.verdicts)) verdicts.add(verdict);
    }
  };
  await fc.assert(fc.asyncProperty(drawn, agrees), { seed: 1, numRuns: 12 });
  expect([...verdicts]).toEqual(expect.arrayContaining(['holds', 'violated', 'vacuous']));
});

describe('a planted fault makes the engines disagree', () => {
  afterEach(() => vi.restoreAllMocks());
  // A check that cannot confirm the lazy search's violation on the sweep says so itself.
  const DISAGREEMENT = /to deeply equal \[\]|the engines disagree/;

  it('in the link rule', async () => {
    // A link is taken to be absent, but that is not written down.
    const cut = 'overLink(isFlipped, node, rest, changed, events | HAS_CUT);';
    const toggle = 'toggle(absent, sender, node);';
    await plant([toggle, cut, toggle].join('\n  '), cut);
    await expect(expectAgreement('risaodv', { nodes: 5, set: NO_RANGE }, 444)).rejects.toThrow(DISAGREEMENT);
  });
});
