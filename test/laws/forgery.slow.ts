// What any node can work out protects nothing, however the defence puts it.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { aodv, check, general, replay, same, valueSet } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { ChoiceEnumerator } from '../../src/machine/choice-enumerator.js';
import { outgoingOf } from '../../src/network/intruder/frame-template.js';
import { NodeStates } from '../../src/network/node-states.js';
import { isForging } from '../../src/network/steps.js';
import { jobOf } from '../../src/options/job.js';
import { FixedNetwork } from '../../src/search/fixed-network.js';
import { Random } from '../../src/support/random.js';
import { failureOf, runs } from './generated.js';
import { LOCKS, locked, locks, picker } from './locks.js';

const QUESTION = { topology: 'S-D,S-M', property: 'no-forged-route', packets: 1 };
const ONE_REPLY = { 'attacker.budget': 1, 'attacker.about': 'flows', 'attacker.requests': false };
const first = async (protocol, options) => (await check(protocol, { ...QUESTION, ...options })).results[0];

const listen = (scope) => {
  scope.inherited();
  scope.set({ memory: { ...scope.context.memory, made: valueSet() } });
};
const unrehearsed = general.provide({ actions: { listen } });

describe('general opens each lock that a script can', () => {
  const opens = async (lock, attacker) => {
    expect((await first(locked(lock), { attacker: picker(lock) })).verdict).toBe('violated');
    expect((await first(locked(lock), { attacker, set: ONE_REPLY })).verdict, 'general loses').toBe('violated');
  };

  it.each(Object.keys(LOCKS).flatMap((kind) => [true, false].map((isStamped) => ({ kind, isStamped }))))(
    '$kind, stamped: $isStamped',
    (lock) => opens({ ...lock, n: 7, name: 'extra' }, 'general'),
  );

  it('whatever its name and numbers', () =>
    fc.assert(
      fc.asyncProperty(locks, (lock) => opens(lock, 'general')),
      runs(15),
    ));

  it("fails if it does not run the protocol's rules", async () => {
    const law = fc.asyncProperty(locks, (lock) => opens(lock, unrehearsed));
    expect(await failureOf(law, 100)).toMatch(/general loses/);
  });
});

describe('an attacker can forge each frame that an honest node in its place sends', () => {
  // The attacker is node 2.
  const LINKS = [
    [
      [0, 2],
      [2, 1],
    ],
    [
      [0, 3],
      [3, 2],
      [2, 1],
    ],
    [
      [0, 2],
      [2, 3],
      [3, 1],
      [0, 3],
    ],
  ];

  function canForge({ templates }, frame) {
    const template = templates.find(({ type }) => type === frame.type);
    if (!template) return false;
    const fields = Object.entries(template.declaration.fields);
    const isWorkedOut = (value, { kind }) =>
      ['hash', 'signature', 'proof', 'list'].includes(kind) || value?.pattern || value?.stamp !== undefined;
    const options = fields.map(([name, field], i) =>
      template.slots[i + 1].all.filter(({ value }) => same(value, frame[name] ?? null) || isWorkedOut(value, field)),
    );
    if (options.some((each) => each.length === 0)) return false;
    const enumerator = new ChoiceEnumerator();
    do {
      const taken = options.map((each) => each[each.length > 1 ? enumerator.choose(each.length) : 0]);
      if (same(outgoingOf(template, null, [template.slots[0].first, ...taken]).frame, frame)) return true;
    } while (enumerator.advance());
    return false;
  }

  let framesTried = 0;

  /** The attacker forges nothing, so each frame in its queue is its honest machine's. */
  async function holdsOnRun(protocol, attacker, plainLinks, seed) {
    const set = { 'attacker.entries': 2 };
    const { scenario } = await jobOf(protocol, { attacker, set, losses: 1, rounds: 2, packets: 1 });
    // Nodes with an honest role are numbered before the attacker.
    const M = scenario.named;
    const links = plainLinks.map((link) => link.map((node) => (node < 2 ? node : node + M - 2)));
    const network = new FixedNetwork(new NodeStates(scenario), Math.max(...links.flat()) + 1, links);
    const random = new Random(seed);
    network.chooser = { choose: (count) => (random.real() < 0.9 ? 0 : random.below(count)) };
    const row = network.initial().slice();
    for (let i = 0; i < 60; i++) {
      const steps = network.steps(row).filter((step) => !isForging(step));
      if (steps.length === 0) break;
      network.apply(row, random.pick(steps));
      for (const { outgoing } of network.states.all[row[M]].queue) {
        const { frame } = outgoing.value;
        framesTried++;
        expect(canForge(network.forging.repertoireOf(row, M), frame), `it cannot forge ${JSON.stringify(frame)}`).toBe(
          true,
        );
      }
    }
  }

  const law = (protocols, attacker = 'general') =>
    fc.asyncProperty(protocols, fc.constantFrom(...LINKS), fc.nat(), (protocol, links, seed) =>
      holdsOnRun(protocol, attacker, links, seed),
    );
  /** A relay makes the value anew. */
  const relaying = locks.map((lock) =>
    locked({ ...lock, isStamped: true }).stamp('rrep', {
      relayed: (scope) => ({ [lock.name]: LOCKS[lock.kind](lock.n).make(scope.frame, { id: 1, originSeq: 2 }, scope) }),
    }),
  );

  async function expectLaw(protocols, numRuns) {
    framesTried = 0;
    await fc.assert(law(protocols), runs(numRuns));
    expect(framesTried, 'its honest machine sent nothing').toBeGreaterThan(0);
  }

  it('of a generated defence', () => expectLaw(relaying, 30));
  it.each(Object.keys(CATALOGUE.protocol))('of %s', (id) => expectLaw(fc.constant(id), 6));

  it("fails if it does not run the protocol's rules", async () => {
    expect(await failureOf(law(relaying, unrehearsed), 100)).toMatch(/it cannot forge/);
  });
});

describe('a saved attack is not fixed by a lock that its attacker can open', () => {
  const law = (set) =>
    fc.asyncProperty(locks, async (lock) => {
      const { counterexample } = await first('aodv');
      expect((await replay(counterexample, { protocol: locked(lock), set })).outcome, 'it passes').toBe('works');
    });

  it('on generated changes', () => fc.assert(law(), runs(25)));

  it('fails if the script may not improvise', async () => {
    expect(await failureOf(law({ 'attacker.improvise': false }), 50)).toMatch(/it passes/);
  });
});

describe('a renamed field never turns an attack into a plain proof', () => {
  const law = (baseOf) =>
    fc.asyncProperty(locks, async (lock) => {
      const { verdict, caveats = [] } = await first(locked(lock, baseOf(lock)));
      const isBeaten = verdict === 'violated' || caveats.some(({ kind }) => kind === 'improvised');
      expect(isBeaten, 'a plain proof').toBe(true);
    });

  it('on generated defences', () =>
    fc.assert(
      law(() => aodv),
      runs(20),
    ));

  it('fails if a field passes for known by its name', async () => {
    const knowing = ({ kind, n, name }) =>
      name === 'extra'
        ? aodv
        : aodv.extend({ id: 'base', frames: { rrep: { fields: { [name]: LOCKS[kind](n).field } } } }).asUndefended();
    expect(await failureOf(law(knowing), 50)).toMatch(/a plain proof/);
  });
});
