// The tables of docs/repairs.md for risaodv, eaodv and bait-peak: each attack of the corpus, asked again with a repair.
import { describe, expect, it } from 'vitest';
import { check, defineAttacker } from '../../src/index.js';
import { verdictOf } from '../helpers/scheme.js';

const signed = { signedReplies: true };

/** For each attack, the repair that closes it on every network up to 5 nodes, or null if `all` does not. */
const REPAIRS = {
  risaodv: {
    all: signed,
    closes: {
      'poisoned-relay': { dataPath: 'pinned' },
      'bid-in-range': { dataPath: 'pinned' },
      'lowest-bid': signed,
      'equal-bid': signed,
      'copied-nonce': signed,
      'stale-reply': null,
    },
  },
  eaodv: {
    all: { freshReplies: true, firstHopCheck: true },
    closes: {
      'uncounted-hop': null,
      'overheard-reply': null,
      'stale-reply': { freshReplies: true },
      tunnel: null,
      'honest-then-drop': null,
      'self-signed-reply': { replySigner: 'destination' },
    },
  },
  'bait-peak': {
    all: { abovePeak: 'accept', signedRecord: true, ignoreLists: true, destinationOnly: true },
    closes: {
      'sits-out-the-bait': null,
      'honest-above-peak': { abovePeak: 'accept' },
      'false-record': { signedRecord: true },
      'false-list': { ignoreLists: true },
      'relay-takes-the-blame': { recordHolds: 'creator' },
      'cached-bait': { destinationOnly: true },
    },
  },
};

/** Two flows, or a move that may come at any time, make 5 nodes slow. */
const SMALLER = ['false-list', 'cached-bait'];

for (const [protocol, { all, closes }] of Object.entries(REPAIRS)) {
  const attacks = (await import(`../../scripts/corpus/${protocol}.mjs`)).default;

  describe(`the repairs of ${protocol}`, () => {
    it('keep honest networks working', async () => {
      expect(await verdictOf(protocol, 'none', 4, undefined, { set: all, rounds: 2, initialSeq: [3, 4] })).toBe(
        'holds',
      );
    });

    for (const [name, repair] of Object.entries(closes)) {
      it(`${repair ? 'close' : 'leave'} ${name}`, async () => {
        const { options } = attacks.find((attack) => attack.name === name);
        const nodes = repair ? (SMALLER.includes(name) ? 4 : 5) : 6;
        const { verdict } = await check(protocol, { ...options, nodes, set: { ...options.set, ...(repair ?? all) } });
        expect(verdict).toBe(repair ? 'holds' : 'violated');
      });
    }
  });
}

describe('what a repair costs', () => {
  it('risaodv with signed replies and pinned data hands a stale reply no data, but loses packets to it', async () => {
    const options = { rounds: 2, set: { ...signed, dataPath: 'pinned', 'attacker.when': 'laterRound' } };
    const run = (property) => verdictOf('risaodv', 'replay', 4, property, options);
    expect([await run('no-capture'), await run('delivery')]).toEqual(['holds', 'violated']);
  });

  it('bait-peak without PEAK still stops classic, by the bait and the list', async () => {
    expect(await verdictOf('bait-peak', 'classic', 5, undefined, { set: { abovePeak: 'accept' } })).toBe('holds');
  });

  it('bait-peak with neither PEAK nor lists lets classic poison a relay', async () => {
    const set = { abovePeak: 'accept', ignoreLists: true };
    expect(await verdictOf('bait-peak', 'classic', 'S-A,A-D,A-M', 'no-forged-route', { set })).toBe('violated');
  });

  it('bait-peak that only drops a high bid accuses nobody, and still starves an honest destination', async () => {
    const run = (property) =>
      verdictOf('bait-peak', 'none', 4, property, { set: { abovePeak: 'drop' }, initialSeq: [1, 4] });
    expect([await run('no-false-accusation'), await run('delivery')]).toEqual(['holds', 'violated']);
  });

  it('bait-peak with signed records still blames a relay that was given a route to the bait, unless relays are silent', async () => {
    // It tells its neighbours that it has a route to the bait, and only then passes the bait on.
    const planter = defineAttacker({ id: 'planter', follows: true }).chart('planter', {
      initial: 'planting',
      states: {
        planting: {
          on: {
            request: {
              target: 'relaying',
              actions: ({ self, event, answer, forge, follow }) => {
                forge(answer(event.frame, { origin: self, seq: 1 }));
                follow();
              },
            },
          },
        },
        relaying: { on: { reply: { actions: ({ follow }) => follow() } } },
      },
    });
    const run = (destinationOnly) =>
      verdictOf('bait-peak', planter, 'S-M,M-A,S-B,B-C,C-D', 'no-false-accusation', {
        set: { ...REPAIRS['bait-peak'].all, destinationOnly },
      });
    expect([await run(false), await run(true)]).toEqual(['violated', 'holds']);
  });

  it('the first-hop check of eaodv moves each attack by one relay', async () => {
    const run = (attacker, where, property) =>
      verdictOf('eaodv', attacker, where, property, { set: { firstHopCheck: true } });
    expect(await run('hop-cheat', 'S-M,M-D,S-A,A-B,B-D', 'hop-integrity')).toBe('holds');
    expect(await run('hop-cheat', 'S-A,A-M,M-D', 'hop-integrity')).toBe('violated');
    expect([await run('replay', 4, 'no-capture'), await run('replay', 5, 'no-capture')]).toEqual(['holds', 'violated']);
  });
});
