import { describe, expect, it } from 'vitest';
import { check, defineProperty, hardened } from '../../src/index.js';

const TWO_WAYS = 'S-A,A-D,S-M,M-D';
const SAFETY = ['no-forged-route', 'loop-freedom'];

const verdicts = async (options, protocol = hardened) =>
  (await check(protocol, { caveats: false, ...options })).results.map(({ verdict }) => verdict);

/** `general`, narrowed until the search with the mechanism in place is quick too. */
const general = (budget, { set, ...options }) => ({
  attacker: 'general',
  packets: 1,
  ...options,
  set: { 'attacker.budget': budget, 'attacker.about': 'flows', 'attacker.pathLength': 1, ...set },
});
const underOwnName = (budget, topology, packets = 1) =>
  general(budget, { property: 'delivery', topology, packets, set: { 'attacker.fakeSender': false } });
/** A copy that the attacker puts back captures nothing, so no standard property sees it. */
const noEcho = defineProperty({
  id: 'no-echo',
  needs: ['attacker'],
  onHandOver: ({ isPutBack }) => isPutBack && 'It came back.',
});
const inOneDiscovery = (budget, topology) =>
  general(budget, {
    property: noEcho,
    topology,
    set: { maxAvoided: 0, floodedReplies: false, 'attacker.pathLength': 0, 'attacker.requests': false },
  });

const MECHANISMS = [
  ['signedReplies', false, { attacker: 'classic', property: 'no-forged-route', topology: 'S-A,A-D,S-M' }],
  ['maxAvoided', 0, { attacker: 'dropper', property: 'delivery', topology: TWO_WAYS }],
  ['floodedReplies', false, underOwnName(0, TWO_WAYS)],
  ['signedRequests', false, underOwnName(1, TWO_WAYS)],
  ['namedSenders', false, underOwnName(1, TWO_WAYS)],
  ['freshReplies', false, underOwnName(1, TWO_WAYS)],
  ['signedAcks', false, underOwnName(1, TWO_WAYS)],
  ['signedData', false, underOwnName(1, 'S-D,S-M,M-D', 2)],
  ['freshData', false, inOneDiscovery(1, 'S-A,A-M,M-B,B-D,S-M')],
  [
    'retracedReplies',
    false,
    general(1, {
      property: 'route-validity',
      topology: 'S-M,M-D,D-A',
      set: { 'attacker.pathLength': 2, 'attacker.fakeSender': false },
    }),
  ],
  ['signedDataHops', false, inOneDiscovery(2, 'S-A,A-B,B-M,M-C,C-D,S-M')],
];

describe('hardened', { timeout: 120_000 }, () => {
  it.each(['classic', 'replay', 'spoofer', 'dropper', 'gray-hole', 'error-forger'])(
    'delivers against %s, over no forged route and with no loop, up to 4 nodes',
    async (attacker) => {
      const property = ['delivery', ...SAFETY];
      expect(await verdicts({ attacker, property, nodes: 4 })).toEqual(['holds', 'holds', 'holds']);
    },
  );

  it('is safe against one forged frame of any kind on 3 nodes', async () => {
    const options = { attacker: 'general', property: SAFETY, nodes: 3, packets: 1, set: { 'attacker.budget': 1 } };
    expect(await verdicts(options)).toEqual(['holds', 'holds']);
  });

  it('gets round two droppers if a request may avoid two relays', async () => {
    const options = { attacker: 'dropper', attackers: 2, property: 'delivery', nodes: 5, packets: 1 };
    expect(await verdicts(options)).toEqual(['violated']);
    expect(await verdicts({ ...options, set: { maxAvoided: 2 } })).toEqual(['holds']);
  });

  it.each([{ losses: 1 }, { linkChanges: 1 }])('with one retry, delivers despite %o', async (trouble) => {
    const options = { attacker: 'none', property: 'delivery', nodes: 4, set: { retries: 1 }, ...trouble };
    expect(await verdicts(options)).toEqual(['holds']);
  });

  it('delivers both ways and over two rounds', async () => {
    const flows = [
      ['S', 'D'],
      ['D', 'S'],
    ];
    const options = { attacker: 'none', property: 'delivery', nodes: 3, packets: 1, rounds: 2, flows };
    expect(await verdicts(options)).toEqual(['holds']);
  });

  it.each(MECHANISMS)('falls with %s=%s, and stands with it', async (name, off, options) => {
    expect(await verdicts({ ...options, set: { ...options.set, [name]: off } })).toEqual(['violated']);
    // With `keepGoing`, no narrower attacker goes first.
    expect(await verdicts({ ...options, keepGoing: true })).toEqual(['holds']);
  });

  // A packet that is under way arrives whatever the source is told, so no standard property sees a false error.
  it('gives up a working route with signedErrors=false, and keeps it otherwise', async () => {
    const watched = hardened.view('requests', ({ context }) => context.requestId);
    const property = defineProperty({
      id: 'one-discovery',
      needs: ['requests'],
      eachNode: ({ self, view }) => view('requests') > 1 && `${self} discovers again.`,
    });
    const options = general(1, { property, topology: 'S-A,A-D,S-M' });
    expect(await verdicts({ ...options, set: { ...options.set, signedErrors: false } }, watched)).toEqual(['violated']);
    expect(await verdicts(options, watched)).toEqual(['holds']);
  });

  it('has a test for each of its switches', () => {
    const switches = Object.entries(hardened.definition.parameters).filter(([, { default: on }]) => on === true);
    const tested = [...MECHANISMS.map(([name]) => name), 'signedErrors'];
    expect(tested).toEqual(expect.arrayContaining(switches.map(([name]) => name)));
  });
});

it.each(['classic', 'dropper', 'gray-hole'])(
  'delivers against %s with the window of a simulation, and with the smallest',
  async (attacker) => {
    for (const window of [1, 2]) {
      const options = {
        attacker,
        nodes: 4,
        packets: 3,
        property: ['delivery', 'no-forged-route'],
        set: { window },
        caveats: false,
      };
      expect((await check('hardened', options)).verdict).toBe('holds');
    }
  },
);
