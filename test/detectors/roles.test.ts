import { describe, expect, it } from 'vitest';
import {
  aodv,
  check,
  counterexampleText,
  defineProperty,
  fuzz,
  monitors,
  replay,
  show,
  simulate,
  step,
} from '../../src/index.js';
import { cli } from '../helpers/cli.js';

const SU = `${import.meta.dirname}/su-ids.ts`;
const first = async (protocol, options) => (await check(protocol, { caveats: false, ...options })).results[0];

describe('a check', () => {
  it.each([
    // S, D and two monitors make the graphs that S, D and two attackers of a kind do.
    [{ monitor: 2 }, 23],
    [{ monitor: 1 }, 42],
    [{ monitor: 0 }, 28],
  ])('with %j covers %d topologies up to 4 nodes', async (roles, topologies) => {
    const result = await first('monitors', { attacker: 'none', nodes: 4, roles, property: 'loop-freedom' });
    expect([result.verdict, result.covered.topologies, result.bounds.roles]).toEqual(['holds', topologies, roles]);
  });

  it('finds no honest path through a node that does not relay, and one through a node that does', async () => {
    const question = { attacker: 'none', topology: 'S-H,H-D', property: 'delivery' };
    const withHead = (relays) => aodv.extend({ id: 'headed', roles: { head: { relays } } });
    expect((await first(withHead(true), question)).verdict).toBe('holds');
    expect((await first(withHead(false), question)).verdict).toBe('vacuous');
  });

  it('tries a role in every place of a network that does not name it', async () => {
    const question = { topology: 'S-D,S-M,S-X,D-X,M-X,S-Y', property: 'recovery' };
    const verdictAt = async (...monitor) => (await first('monitors', { ...question, roles: { monitor } })).verdict;
    expect([await verdictAt('X'), await verdictAt('Y')]).toEqual(['holds', 'violated']);
    expect((await first('monitors', question)).counterexample.roles).toEqual([{ node: 'Y', role: 'monitor' }]);
  });

  it('can require coverage', async () => {
    const verdictOf = async (property, options) =>
      (await first('monitors', { nodes: 4, property, ...options })).verdict;
    expect([await verdictOf('recovery'), await verdictOf('covered-recovery')]).toEqual(['violated', 'holds']);
    expect(await verdictOf('covered-recovery', { roles: { monitor: 0 } })).toBe('not-applicable');
  });

  it.each([
    ['monitors --role monitr=1', 'Did you mean "monitor"'],
    ['aodv --role monitor=1', 'There are none'],
    ['monitors --role monitor=at:A', 'give a topology'],
    ['monitors --role monitor=grid:4', 'only a simulation'],
    ['monitors --topology S-D,S-M,M-A --role monitor=at:M', 'two roles'],
    ['monitors --role monitor=3 --nodes 5', 'W1, W2, W3'],
  ])('refuses %s', async (line, message) => {
    expect(await cli(`check ${line}`)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  });

  it('refuses a node that sends data although its role does not relay', async () => {
    const meddling = monitors.chart(
      'meddle',
      {
        on: {
          overheard: { actions: ({ event, relay }) => event.frame.type === 'data' && relay(event.frame, event.to) },
        },
      },
      { role: 'monitor' },
    );
    await expect(first(meddling, { attacker: 'none', nodes: 3 })).rejects.toThrow('declares that it does not relay');
  });
});

describe('a certificate', () => {
  const question = { topology: 'S-D,S-M,S-W', property: 'no-false-accusation', packets: 1 };
  const alarms = (certifiedBy) =>
    aodv
      .extend({
        id: 'alarms',
        blacklists: true,
        roles: { monitor: { letter: 'W', relays: false } },
        frames: { alarm: { certifiedBy, fields: {} } },
      })
      .chart('alarm', {
        on: { alarm: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from }) } },
      });

  it('is beyond even general under a false name', async () => {
    const attack = {
      ...question,
      attacker: 'general',
      set: {
        'attacker.budget': 1,
        'attacker.requests': false,
        'attacker.obeys': false,
        'attacker.about': 'flows',
        ownName: 'ignore',
      },
    };
    expect((await first(alarms(undefined), attack)).verdict).toBe('violated');
    expect((await first(alarms('monitor'), attack)).verdict).toBe('holds');
  });

  it.each([
    ['monitor', 'violated'],
    [undefined, 'holds'],
  ])('made in the role %s is believed: %s', async (role, verdict) => {
    const send = ({ self, plays, broadcast }) =>
      plays(self, 'monitor') === (role === 'monitor') && broadcast({ type: 'alarm' });
    const protocol = alarms('monitor').chart('shout', { on: { start: { actions: send } } });
    expect((await first(protocol, { ...question, attacker: 'none', topology: 'S-D,S-W' })).verdict).toBe(verdict);
  });
});

it('an attack keeps its roles in text, pictures, commands, replay and step', async () => {
  const { counterexample } = await first('monitors', {
    topology: 'S-D,S-M,D-X',
    roles: { monitor: 1 },
    property: 'recovery',
  });
  expect(counterexampleText(counterexample)).toContain('X is a monitor');
  for (const format of ['svg', 'mermaid', 'html']) expect(await show(counterexample, { format })).toContain('monitor');
  expect(await replay(counterexample)).toMatchObject({
    outcome: 'works',
    detail: expect.stringContaining('saved steps'),
  });
  expect((await replay(counterexample, { protocol: 'aodv' })).counterexample.roles).toBeUndefined();
  expect((await step(undefined, { from: counterexample })).violations).toHaveLength(1);
});

it('a random search shrinks to what check finds', async () => {
  const question = { attacker: 'gray-hole', property: 'no-forged-route' };
  const [{ counterexample }] = (await fuzz('monitors', { ...question, nodes: 12, seed: 1 })).results;
  expect(counterexample).toEqual((await first('monitors', question)).counterexample);
});

describe('a simulation', () => {
  const setting = { nodes: 20, area: [500, 500], speed: 1, flows: 3, duration: 15, workers: 1 };

  it.each([[{ grid: 9 }], [9]])('adds monitors as %j, and they catch the black hole', async (monitor) => {
    const { results } = await simulate(['aodv', 'monitors'], { ...setting, roles: { monitor } });
    const [plain, watched] = results.map(({ runs }) => runs[0]);
    expect([watched.roles.monitor.length, watched.attackersCaught]).toEqual([9, 1]);
    expect([watched.malicious, watched.sent]).toEqual([plain.malicious, plain.sent]);
    expect(watched.deliveryRatio).toBeGreaterThan(plain.deliveryRatio + 0.3);
  });

  it.each([
    ['X', 1],
    ['Y', 0],
  ])('with a monitor at %s catches %d', async (node, caught) => {
    const { json } = await cli(
      `simulate monitors --topology S-A,A-D,S-M,S-X,M-X,D-Y --role monitor=at:${node} --duration 5 --json`,
    );
    expect(json().results[0].attackersCaught).toBe(caught);
  });
});

describe('IDS nodes at their own threshold', () => {
  const blocked = defineProperty({
    id: 'blocked',
    needs: ['attacker', 'blacklist', 'honest-role'],
    atEnd: ({ attackers: [attacker], holders, isCovered, accusedBy }) =>
      isCovered(attacker, 'ids') &&
      !holders('ids').some((node) => accusedBy(node).nodes.includes(attacker)) &&
      'It is free.',
  });

  it('block a black hole at its fifth lie', async () => {
    const question = { topology: 'S-D,S-M,S-I,M-I', property: blocked, packets: 1 };
    expect((await first(SU, { ...question, rounds: 4 })).verdict).toBe('violated');
    expect((await first(SU, { ...question, rounds: 5 })).verdict).toBe('holds');
  });

  it('block an honest relay after five missed broadcasts', async () => {
    const [{ caveats }] = (await check(SU, { attacker: 'none', nodes: 4, property: 'no-false-accusation' })).results;
    expect(caveats[0].message).toMatch(/^With 5 rounds and 5 lost frames/);
  });
});
