// Laws that verdicts must obey whatever the model, which test the parts that both engines share.
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { check, general, valueSet } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { Network } from '../../src/network/network.js';
import { Time } from '../../src/network/time.js';
import { defence, defences, failureOf, runs, script, scripts } from './generated.js';

const SAFETY = ['no-capture', 'no-forged-route', 'hop-integrity'];
const ALL = [...SAFETY, 'delivery'];
const BROKEN = /was violated, and now/;

const generated = fc.tuple(defences, scripts).map(([own, theirs]) => ({
  protocol: defence(own),
  options: { attacker: script(theirs), nodes: 3 },
}));

const models = Object.fromEntries(
  await Promise.all(Object.entries(CATALOGUE.protocol).map(async ([id, load]) => [id, (await load()).default])),
);
const builtIn = fc
  .tuple(fc.constantFrom(...Object.keys(models)), fc.constantFrom('classic', 'low-seq', 'replay', 'dropper', 'spoofer'))
  .map(([id, attacker]) => ({ protocol: models[id], options: { attacker, nodes: 3 } }));

const questions = fc.oneof({ arbitrary: generated, weight: 2 }, builtIn);

let violations = 0;

/** `allowed` are the verdicts that a violation may become. */
async function expectNoNewProof(before, after, allowed = ['violated', 'inconclusive']) {
  const resultsOf = async ([protocol, options]) => (await check(protocol, { ...options, caveats: false })).results;
  const [was, is] = [await resultsOf(before), await resultsOf(after)];
  for (const [i, { property, verdict }] of was.entries()) {
    if (verdict !== 'violated') continue;
    violations++;
    expect(allowed, `${property} was violated, and now it is not`).toContain(is[i].verdict);
  }
}

/** These laws say nothing where all properties hold. */
async function expectLaw(law, options) {
  violations = 0;
  await fc.assert(law, options);
  expect(violations, 'no case had a violation to keep').toBeGreaterThan(0);
}

const waitless = () => vi.spyOn(Time.prototype, 'wait').mockReturnValue(0);

afterEach(() => vi.restoreAllMocks());

describe('a wider bound never turns violated into holds', () => {
  const widenings = [
    [{ losses: 1 }, ALL],
    [{ linkChanges: 1 }, ALL],
    [{ timers: 'eager' }, ALL],
    [{ packets: 3 }, SAFETY],
    [{ rounds: 2 }, SAFETY],
  ];
  const law = (...some) =>
    fc.asyncProperty(questions, fc.constantFrom(...some), ({ protocol, options }, [wider, property]) =>
      expectNoNewProof([protocol, { ...options, property }], [protocol, { ...options, property, ...wider }]),
    );

  it.each(widenings)('%j', (...widening) => expectLaw(law(widening), runs(15)));

  it('nor does a larger budget', () => {
    const under = (budget) => ({
      attacker: 'general',
      topology: 'S-D,S-M',
      property: ['no-capture', 'delivery'],
      set: { 'attacker.budget': budget, 'attacker.about': 'flows', 'attacker.requests': false },
    });
    const budgets = fc.asyncProperty(defences, (own) =>
      expectNoNewProof([defence(own), under(1)], [defence(own), under(2)]),
    );
    return expectLaw(budgets, runs(3));
  });

  it('fails if an eager clock moves only when its own timer fires', async () => {
    waitless();
    expect(await failureOf(law(widenings[2]), 300)).toMatch(BROKEN);
  });
});

describe('a chart that does nothing never turns violated into holds', () => {
  const IDLE = {
    plain: (model) => model.chart('idle', { initial: 'idle', states: { idle: { on: { rrep: {} } } } }),
    once: (model) => model.chart('idle', { initial: 'idle', states: { idle: { after: { 7: 'done' } }, done: {} } }),
    repeating: (model) =>
      model.chart('idle', { initial: 'idle', states: { idle: { after: { 2: { target: 'idle', reenter: true } } } } }),
    periodic: (model) => model.every('idle', 2),
  };
  const law = (kind) =>
    fc.asyncProperty(questions, fc.constantFrom(1, 2), ({ protocol, options }, rounds) => {
      const question = { ...options, nodes: undefined, topology: 'S-D,S-M', property: ALL, rounds, ticks: 1 };
      const allowed = kind === 'repeating' ? undefined : ['violated'];
      return expectNoNewProof([protocol, question], [IDLE[kind](protocol), question], allowed);
    });

  it.each(Object.keys(IDLE))('with a timer that is %s', (kind) => expectLaw(law(kind), runs(12)));

  it('fails if a cycle that starves a round goes unnoticed', async () => {
    vi.spyOn(Network.prototype, 'isUnfinished').mockReturnValue(false);
    expect(await failureOf(law('repeating'), 300)).toMatch(BROKEN);
  });
});

describe('general wins wherever a script within its means does', () => {
  const set = {
    'attacker.budget': 1,
    'attacker.about': 'flows',
    'attacker.requests': false,
    'attacker.otherFrames': false,
  };
  const question = { topology: 'S-D,S-M', property: 'no-capture' };
  const law = (attacker, protocols = defences.map(defence), packets = 1) =>
    fc.asyncProperty(protocols, scripts, (protocol, theirs) =>
      expectNoNewProof(
        [protocol, { ...question, packets, attacker: script(theirs) }],
        [protocol, { ...question, packets, attacker, set }],
        ['violated'],
      ),
    );

  it('on generated defences', () => expectLaw(law('general'), runs(20)));

  // A script's timer fires after the true reply has come, so against most of these it can only win a second packet.
  it('on the built-in ones', () =>
    expectLaw(
      law('general', fc.constantFrom('aodv', 'risaodv', 'ignore-first', 'mr-aodv', 'brtcm', 'dthmp'), 2),
      runs(10),
    ));

  it('fails if it cannot wait', async () => {
    waitless();
    expect(await failureOf(law('general'), 200)).toMatch(BROKEN);
  });

  it('fails if it forgets a number that it heard in another field', async () => {
    const listen = (scope) => {
      scope.inherited();
      scope.set({ memory: { ...scope.context.memory, rarities: valueSet(), made: valueSet() } });
    };
    expect(await failureOf(law(general.provide({ actions: { listen } })), 200)).toMatch(BROKEN);
  });
});
