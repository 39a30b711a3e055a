// A saturation must hold all that really happens, and prove nothing that a search can violate. Planted faults show that these tests can fail.
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { check, defineProperty, defineProtocol, field, fuzz, prove, same } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { lacking } from '../../src/monitor/monitor.js';
import { NodeStates } from '../../src/network/node-states.js';
import { jobOf } from '../../src/options/job.js';
import { Intruder } from '../../src/prove/intruder.js';
import { climb } from '../../src/prove/ladder.js';
import { Prover } from '../../src/prove/prover.js';
import { Ranks } from '../../src/prove/ranks.js';
import { SingleNodes } from '../../src/prove/single-node.js';
import { World } from '../../src/prove/world.js';
import { Budget } from '../../src/search/budget.js';
import { explore } from '../../src/verify/verify.js';
import { gossip, tables } from '../helpers/gossip.js';
import { failureOf, runs } from '../laws/generated.js';
import { cover } from './cover.js';

const ABOUT_FLOWS = { attacker: 'general', set: { 'attacker.about': 'flows' } };
const SAFETY = [
  'no-capture',
  'no-forged-route',
  'no-false-accusation',
  'loop-freedom',
  'hop-integrity',
  'route-validity',
];
const WIDER = [{ losses: 1 }, { linkChanges: 1 }, { timers: 'eager' }, { nodes: 5 }];

afterEach(() => vi.restoreAllMocks());

/** The source calls out a secret, and each neighbour sends it back. Nodes note who has said it. */
const word = { word: field.secret };
const password = defineProtocol({
  id: 'password',
  frames: { call: { role: 'request', fields: word }, echo: { role: 'reply', fields: word } },
  context: { echoedBy: null, overheard: null },
  overhears: true,
}).chart('password', {
  on: {
    send: { actions: ({ broadcast, secret }) => broadcast({ type: 'call', word: secret() }) },
    call: { actions: ({ event, unicast }) => unicast(event.from, { ...event.frame, type: 'echo' }) },
    echo: {
      guard: ({ event, secret }) => same(event.frame.word, secret()),
      actions: ({ event, set }) => set({ echoedBy: event.from }),
    },
    overheard: { actions: ({ event, set }) => set({ overheard: event.from }) },
  },
});

/** The saturation alone, with no bounded search before it to catch what it misses. */
async function provedOf(
  protocol,
  options,
  { nodes = undefined, rung = 2, work = process.env.WHOLE ? 1e6 : 500_000 } = {},
) {
  const { scenario, properties } = await jobOf(protocol, options);
  const prover = new Prover(scenario, nodes);
  const proved = [];
  for (const property of properties.filter((each) => !lacking(each, scenario))) {
    const { caps, kind } = await climb(prover, property, { first: work, wider: 0, rung }, new Budget());
    if (caps) proved.push(property);
    if (kind === 'limit') break;
  }
  return proved;
}

describe('each node state of random lossy, mobile runs lies inside the saturation', () => {
  const FORGED = { isOpen: false, nodes: 4, rung: 3, runs: 300, work: 1e7 };
  const CASES = {
    failures: ['aodv', { attacker: 'dropper', packets: 1 }, { rung: 2 }],
    overhearing: [password, { attacker: 'none' }, {}],
    timers: ['risaodv', { attacker: 'none', packets: 1 }, { rung: 2, isOpen: false, nodes: 3 }],
    copies: [password, { attacker: 'general', packets: 1, set: { 'attacker.budget': 5 } }, { ...FORGED, runs: 100 }],
    forger: ['hardened', { attacker: 'general', set: { 'attacker.about': 'flows', 'attacker.budget': 30 } }, FORGED],
  };

  it.each([
    ...Object.values(CASES),
    ['watchdog', { attacker: 'none', packets: 1 }, { isOpen: false, nodes: 4 }],
    ['aodv', { attacker: 'classic', packets: 1 }, { rung: 2 }],
    ['eaodv', { attacker: 'hop-cheat', packets: 1 }, { rung: 2 }],
    ['aran', { attacker: 'wormhole', packets: 1 }, { rung: 1 }],
    ['endaira', { attacker: 'none' }, { rung: 2, isOpen: false, nodes: 4 }],
  ])('in case %#', async (protocol, asked, how) => {
    const { met, missing } = await cover(protocol, asked, how);
    expect(missing).toEqual([]);
    expect(met).toBeGreaterThan(10);
  });

  it('for made-up protocols', () =>
    fc.assert(
      fc.asyncProperty(tables, async (table) => {
        expect((await cover(gossip(table), { attacker: 'none' }, { runs: 10 })).missing).toEqual([]);
      }),
      runs(60),
    ));

  const nothing = function () {
    return this.event({ type: 'nothing' });
  };
  /** It is planted while the saturation runs, and not in the random runs. */
  function plantInSaturation(plant) {
    const { saturate } = Prover.prototype;
    vi.spyOn(Prover.prototype, 'saturate').mockImplementation(async function (...args) {
      const fault = plant();
      return saturate.apply(this, args).finally(() => fault.mockRestore());
    });
  }
  const { namings } = World.prototype;
  const { withAgenda } = SingleNodes.prototype;

  it.each([
    ['no link fails', 'failures', () => vi.spyOn(NodeStates.prototype, 'failed').mockImplementation(nothing)],
    [
      'nothing is overheard',
      'overhearing',
      () => vi.spyOn(NodeStates.prototype, 'overheard').mockImplementation(nothing),
    ],
    [
      'no timer runs',
      'timers',
      () =>
        vi.spyOn(SingleNodes.prototype, 'withAgenda').mockImplementation(function (state, change) {
          return change.timers ? state : withAgenda.call(this, state, change);
        }),
    ],
    ['the forger hears nothing', 'copies', () => vi.spyOn(Intruder.prototype, 'hear').mockImplementation(() => {})],
    [
      'a relay is never met twice',
      'failures',
      () =>
        vi.spyOn(World.prototype, 'namings').mockImplementation(function* (nodes, held, names) {
          const all = [...namings.call(this, nodes, held, names)];
          yield* names ? all : all.slice(-1);
        }),
    ],
  ])('but not if %s', async (_, name, plant) => {
    plantInSaturation(plant);
    expect((await cover(...CASES[name])).missing).not.toEqual([]);
  });
});

describe('no search violates what a saturation proves', () => {
  /** Returns how many cells it proves, and those of them that a search violates. */
  async function compare(protocol, attacker) {
    const proved = await provedOf(protocol, { attacker, property: SAFETY });
    const violated = [];
    for (const bounds of proved.length > 0 ? WIDER : []) {
      const job = await jobOf(protocol, { attacker, property: proved.map(({ id }) => id), nodes: 4, ...bounds });
      violated.push(...(await explore(job, new Budget({ work: 100_000 }))).attacks);
    }
    if (proved.length > 0) {
      const asked = { attacker, property: proved.map(({ id }) => id), nodes: 7, losses: 3, linkChanges: 3 };
      const { results } = await fuzz(protocol, {
        ...asked,
        timers: 'eager',
        runs: 60,
        seed: 1,
        shrink: false,
        workers: 1,
      });
      violated.push(...results.filter(({ counterexample }) => counterexample));
    }
    return {
      proved: proved.length,
      violated: [...new Set(violated.map(({ property }) => `${protocol} ${attacker} ${property}`))],
    };
  }

  const scripts = ['none', ...Object.keys(CATALOGUE.attacker).filter((id) => id !== 'general')];
  const pairs = Object.keys(CATALOGUE.protocol).flatMap((protocol) => scripts.map((attacker) => [protocol, attacker]));

  it('on a share of the matrix, or with WHOLE=1 on all of it', { timeout: 3_600_000 }, async () => {
    const compared = [];
    for (const [protocol, attacker] of pairs.filter((_, i) => process.env.WHOLE || i % 17 === 1))
      compared.push(
        await compare(protocol, attacker).catch((error) =>
          error.code === 'usage' ? undefined : Promise.reject(error),
        ),
      );
    const proved = compared.reduce((sum, each) => sum + (each?.proved ?? 0), 0);
    if (process.env.WHOLE) console.log(`${proved} cells were proved`);
    expect(compared.flatMap((each) => each?.violated ?? [])).toEqual([]);
    expect(proved).toBeGreaterThan(5);
  });

  it.each([
    ['saodv', 'route-validity', 3, {}],
    ['srp', 'route-validity', 4, {}],
    ['aran', 'route-validity', 3, { neighbourCheck: false }],
    ['endaira', 'route-validity', 3, { neighbourCheck: false }],
    ['hardened', 'no-forged-route', 3, { signedReplies: false }],
  ])('so it raises an alarm for the known attack on %s', async (protocol, property, nodes, set) => {
    const job = await jobOf(protocol, {
      attacker: 'general',
      set: { ...ABOUT_FLOWS.set, ...set },
      property,
      packets: 1,
    });
    const effort = { first: 3e6, wider: 0, rung: protocol === 'saodv' ? 3 : 1 };
    expect((await climb(new Prover(job.scenario, nodes), job.properties[0], effort, new Budget())).kind).toBe('alarm');
  });

  /** No node in this phase is far from the source, or has a parent that cannot reach the destination without it. */
  const claims = fc.record({
    phase: fc.integer({ min: 1, max: 4 }),
    within: fc.constantFrom(1, 2, undefined),
    ofParent: fc.boolean(),
  });
  const propertyOf = ({ phase, within, ofParent }) =>
    defineProperty({
      id: 'near',
      needs: ['all'],
      eachNode: ({ self, view }, { flows: [{ source }], reaches }) => {
        const { phase: own, parent } = view('all');
        const isNear = ofParent
          ? !parent || reaches(parent, source, { within, avoiding: [self], links: 'ever' })
          : reaches(self, source, { within, links: 'ever' });
        return own === phase && !isNear && `${self} is too far.`;
      },
    });
  const FALSE_PROOF = 'a search violates a proved property';
  const outcomes = new Set();
  const provesOnlyTruths = fc.asyncProperty(
    tables,
    claims,
    fc.constantFrom(undefined, 4),
    async (table, claim, nodes) => {
      const [protocol, asked] = [gossip(table), { attacker: 'none', packets: 1, property: propertyOf(claim) }];
      const job = await jobOf(protocol, { ...asked, nodes: 4, losses: 1, timers: 'eager' });
      const { doubt, kind } = await climb(
        new Prover(job.scenario, nodes),
        job.properties[0],
        { first: 1e6, wider: 0, rung: 2, isFixed: true },
        new Budget(),
      );
      // These protocols carry no data, so all that is safe is also untested.
      const isSafe = doubt.startsWith('no run tested it');
      outcomes.add(isSafe ? 'safe' : kind);
      if (isSafe) expect((await explore(job, new Budget({ work: 30_000 }))).attacks, FALSE_PROOF).toEqual([]);
    },
  );

  it('on made-up protocols and properties', async () => {
    await fc.assert(provesOnlyTruths, runs(150));
    expect([...outcomes].sort()).toEqual(['alarm', 'safe']);
  });

  it('but does if a world lacks links that its networks may have', async () => {
    const { mayLink } = World.prototype;
    vi.spyOn(World.prototype, 'mayLink').mockImplementation(function (a, b) {
      return mayLink.call(this, a, b) && this.groups[this.groupOf(a)].place === this.groups[this.groupOf(b)].place;
    });
    expect(await failureOf(provesOnlyTruths, 300)).toContain(FALSE_PROOF);
  });

  it('but does if routes need no ranks', async () => {
    const asked = {
      attacker: 'none',
      property: 'loop-freedom',
      flows: [
        ['A', 'D'],
        ['B', 'D'],
      ],
      packets: 1,
      set: { brokenRoute: 'keep' },
    };
    expect((await check('aodv', { ...asked, nodes: 3, linkChanges: 1, packets: 2 })).verdict).toBe('violated');
    const proves = async () => (await provedOf('aodv', asked, { nodes: 3, work: 1e7 })).length > 0;
    expect(await proves()).toBe(false);
    vi.spyOn(Ranks.prototype, 'flawIn').mockReturnValue(undefined);
    expect(await proves()).toBe(true);
  });
});

it.each([
  ['aran', 'route-validity', undefined],
  ['hardened', 'no-forged-route', 4],
])('proves %s against a forger with no budget', async (protocol, property, nodes) => {
  expect((await prove(protocol, { ...ABOUT_FLOWS, property, nodes })).verdict).toBe('holds');
});
