import { describe, expect, it } from 'vitest';
import { aodv, saodv } from '../../src/index.js';
import { barring, capped, touchy, wiping } from './defences.js';
import { forger, violation } from './violations.js';

const DIAMOND = 'S-M,M-D,S-A,A-D';

describe('the kind of a violation', () => {
  it('is unavoidable if an honest relay does the same, and that run is shown', async () => {
    const { kind, twin, why } = await violation(aodv, 'no-capture', { attacker: 'dropper', topology: DIAMOND });
    expect([kind, twin.attackers, twin.links.length]).toEqual(['unavoidable', [], 4]);
    expect(why).toContain('an honest relay in the place of M');
  });

  it('is unavoidable if a real link does the same', async () => {
    const found = await violation('hardened', 'hop-integrity', { ...forger({ budget: 2 }), topology: 'S-M,M-D' });
    expect([found.kind, found.why]).toEqual(['unavoidable', expect.stringContaining('a real link S-D')]);
  });

  it('is an attack if the packet is lost for good, since the source could try another way', async () => {
    expect((await violation(aodv, 'delivery', { attacker: 'dropper', topology: DIAMOND })).kind).toBe('attack');
  });

  it('is an attack if no honest node would send the frame', async () => {
    const found = await violation(aodv, 'no-capture', { topology: DIAMOND });
    expect([found.kind, found.twin]).toEqual(['attack', undefined]);
  });

  it('is inherited if the base fails there too', async () => {
    const found = await violation(capped, 'delivery', { attacker: 'none', topology: 'S-D', losses: 1 });
    expect(found.kind).toBe('inherited');
  });

  it('is a side effect if the defence has only changed a default of the base', async () => {
    expect((await violation(wiping, 'delivery', { attacker: 'none', topology: 'S-A,A-D' })).kind).toBe('side-effect');
  });

  it('is a side effect if the base cannot have it at all', async () => {
    const found = await violation(touchy, 'no-false-accusation', { attacker: 'none', topology: 'S-D', losses: 1 });
    expect([found.kind, found.rule]).toEqual(['side-effect', expect.stringContaining('linkFailure')]);
  });
});

describe('why', () => {
  it('does not blame a rule that has refused a lie, if another lie does the harm', async () => {
    const trustReply = ({ event: { from, frame } }) => frame.hops > 0 || from === frame.dest;
    const near = aodv.extend({ id: 'near' }).provide({ guards: { trustReply } });
    const { why } = await violation(near, 'delivery', { attacker: 'hop-cheat', topology: 'S-M,S-A,D-M,D-A' });
    expect(why).toContain('No rule of the defence checks what the copied RREQ says.');
  });

  it('names the rule that let the lie through, and the bids that pass it', async () => {
    const found = await violation(capped, 'no-capture', { attacker: 'low-seq', topology: 'S-D,S-M' });
    expect([found.rule, found.why]).toEqual(['trustReply', expect.stringMatching(/sequence number from \d to 50\b/)]);
  });

  it('names the rule that turned an honest frame away', async () => {
    const found = await violation(capped, 'delivery', { attacker: 'none', topology: 'S-D', initialSeq: 1000 });
    expect([found.kind, found.why]).toEqual(['side-effect', expect.stringContaining('`trustReply` makes S turn')]);
  });

  it('names no rule if the defence only asks who has sent the lie', async () => {
    const found = await violation(barring, 'no-capture', { topology: 'S-D,S-M' });
    expect([found.rule, found.isInBase]).toEqual([null, true]);
  });

  it('knows that the base falls to a lie that is too rare for a short search', async () => {
    const question = { ...forger({ frames: 'rreq' }), topology: 'S-M,M-D' };
    expect(await violation(capped, 'loop-freedom', question)).toMatchObject({ rule: null, isInBase: true });
  });

  it('names the rule that a model has changed in the defence that it extends', async () => {
    const mute = saodv.extend({ id: 'mute' }).provide({ actions: { forwardRequest: () => {} } });
    const lax = saodv.extend({ id: 'lax' }).provide({ guards: { chainProvesHops: () => true } });
    const lie = { ...forger({ frames: 'rreq', fakeSender: false }), topology: 'S-A,A-M,M-B,B-D' };
    expect((await violation(mute, 'delivery', { attacker: 'none', topology: 'S-A,A-D' })).rule).toBe('forwardRequest');
    expect((await violation(lax, 'hop-integrity', lie)).rule).toBe('chainProvesHops');
  });

  it('names the one check of two that has been taken out', async () => {
    const unsigned = saodv.extend({ id: 'unsigned' }).provide({
      guards: { isSignedByCreator: ({ event, inherited }) => event.frame.dest !== undefined || inherited() },
    });
    const question = { ...forger({ frames: 'rrep', fakeSender: false }), topology: 'S-M,S-A,A-D' };
    expect((await violation(unsigned, 'no-forged-route', question)).rule).toBe('isSignedByCreator');
  });
});
