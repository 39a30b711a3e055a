import { describe, expect, it } from 'vitest';
import { aodv, field, setOf } from '../../../src/index.js';
import { A, B, D, lone, M, S } from '../../helpers/node.js';
import { verdictOf } from '../../helpers/scheme.js';

const summons = (suspect, jury) => ({ type: 'detect', judge: S, suspect, jury: setOf(jury) });

describe('slanderer', () => {
  it.each([
    ['both', [M], [{ to: S, forged: true, frame: { type: 'notice', suspect: D } }]],
    ['both', [A], []],
    ['lists', [M], []],
  ])('with means=%s and the jury %j, sends %j', async (means, jury, sends) => {
    const liar = await lone('brtcm', M, { attacker: 'slanderer', set: { 'attacker.means': means } });
    expect(liar.hear(S, summons(D, jury)).sends).toEqual(sends);
  });

  it('accuses once, and only where a frame lets it', async () => {
    const liar = await lone('brtcm', M, { attacker: 'slanderer' });
    expect(liar.receive({ type: 'move' }, 1).sends).toEqual([{ forged: true, frame: { type: 'alarm', convict: D } }]);
    expect(liar.receive({ type: 'move' }).sends).toEqual([]);
    expect((await lone('aodv', M, { attacker: 'slanderer' })).receive({ type: 'move' }).sends).toEqual([]);
  });

  it("abuses a user's own frame by its declared meaning", async () => {
    const gossip = (means) =>
      aodv
        .extend({ id: 'gossip', blacklists: true, frames: { warning: { means, fields: { bad: field.nodes } } } })
        .chart('ear', {
          on: {
            warning: {
              actions: ({ event, raise }) => {
                for (const node of Object.keys(event.frame.bad)) raise({ type: 'blacklist', node });
              },
            },
          },
        });
    const accused = (means) => verdictOf(gossip(means), 'slanderer', 'S-D,S-M', 'no-false-accusation');
    expect([await accused({ accuses: 'bad' }), await accused(undefined)]).toEqual(['violated', 'holds']);
    expect(() => gossip({ accuses: 'bda' })).toThrow(/"bda", which is none of its node or nodes fields/);
    expect(() => gossip({ accuse: 'bad' })).toThrow(/accuses/);
  });
});

describe('cooperative', () => {
  // The second attacker has the id that a relay would have.
  const partner = A;

  it('vouches for its partner alone', async () => {
    const juror = await lone('brtcm', M, { attacker: 'cooperative' });
    expect(juror.hear(S, summons(B, [M])).sends).toEqual([]);
    expect(juror.hear(S, summons(partner, [M])).sends).toMatchObject([
      { to: partner, frame: { type: 'check', judge: S, voter: M } },
      { to: S, frame: { type: 'notice', suspect: partner } },
    ]);
  });

  it("passes on its partner's check alone", async () => {
    const suspect = await lone('brtcm', M, { attacker: 'cooperative' });
    const checkFrom = (voter) => suspect.hear(voter, { type: 'check', judge: S, voter }).sends.map(({ to }) => to);
    expect([checkFrom(partner), checkFrom(B)]).toEqual([[S], []]);
  });
});
