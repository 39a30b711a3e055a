import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { plainDriver } from '../../src/machine/driver.js';
import { tokensIn } from '../../src/model/index.js';
import { planOf } from '../../src/options/simulation/plan.js';
import { Machine } from '../../src/simulate/machine.js';
import { Simulation } from '../../src/simulate/simulation.js';

const SCENARIO = { nodes: 9, area: [600, 300], speed: 50, pause: 0, flows: 2, rate: 2, loss: 0.02, duration: 12 };
/** The losses that no node reports. */
const RADIO_LOSSES = ['link failure', 'collisions', 'frame lost', 'queue full', 'queued too long', 'broadcast', 'loop'];

const protocols = Object.keys(CATALOGUE.protocol);
const attackers = Object.keys(CATALOGUE.attacker);
const pairs = Array.from({ length: Math.max(protocols.length, attackers.length) }, (_, i) => [
  protocols[i % protocols.length],
  attackers[i % attackers.length],
  i + 1,
]);

async function resultOf(simulation) {
  while (await simulation.advance());
  return simulation.result();
}

const nameOf = ({ origin, dest, id }) => `${origin}>${dest}#${id}`;
const packetsIn = (value) => tokensIn(value).filter(({ $ }) => $ === 'packet');

/**
 * Follows each packet through the nodes' reactions. The simulator's own totals prove nothing: it books a new packet as
 * "still waiting", so they add up even if it misses every loss.
 */
function watchPackets() {
  const packets = new Map();
  const honestNodes = new Set();
  const recordOf = (packet) => packets.get(nameOf(packet));
  const allow = (value, fate) => {
    for (const packet of packetsIn(value)) recordOf(packet).possibleFates.add(fate);
  };
  const react = Machine.prototype.receive;
  const spy = vi.spyOn(Machine.prototype, 'receive').mockImplementation(function (event) {
    const effects = react.call(this, event);
    const isAttacker = this.program.knows !== undefined;
    if (!isAttacker) honestNodes.add(this);
    if (event.type === 'send') packets.set(nameOf(event.packet), { parts: new Set(), possibleFates: new Set() });
    if (event.type === event.frame?.type) allow(event.frame, isAttacker ? 'attacker' : 'refused');
    for (const { frame } of effects.sends) for (const fate of RADIO_LOSSES) allow(frame, fate);
    for (const { packet, reason } of effects.discarded) allow(packet, reason);
    for (const packet of effects.delivered) {
      const record = recordOf(packet);
      const [part, partCount] = packet.part ?? [0, 1];
      if (record.parts.add(part).size >= partCount) record.hasArrived = true;
    }
    return effects;
  });
  onTestFinished(() => spy.mockRestore());
  return () => {
    for (const node of honestNodes) allow(node.local.context, 'still waiting');
    return [...packets.values()];
  };
}

describe.each(pairs)('%s under %s', (protocol, attacker, seed) => {
  async function setup() {
    const [{ setupOf }] = (await planOf([protocol], { ...SCENARIO, attacker })).cells;
    return setupOf(seed);
  }

  it("runs as on XState's public functions", async () => {
    const plain = new Simulation({ ...(await setup()), isAudited: true }, undefined, { driver: plainDriver });
    expect(await resultOf(new Simulation(await setup()))).toEqual(await resultOf(plain));
  });

  it('gives each packet one fate, which the nodes bear out', async () => {
    const simulation = new Simulation(await setup());
    const finish = watchPackets();
    const { sent, delivered, lost } = await resultOf(simulation);
    const packets = finish();
    const missing = packets.filter(({ hasArrived }) => !hasArrived);

    expect(packets.length).toBeGreaterThan(30);
    expect(sent).toBe(packets.length);
    expect(delivered).toBe(packets.length - missing.length);
    expect(Object.values(lost).reduce((sum, count) => sum + count, 0)).toBe(missing.length);
    for (const [fate, count] of Object.entries(lost)) {
      expect(count, fate).toBeLessThanOrEqual(missing.filter(({ possibleFates }) => possibleFates.has(fate)).length);
    }
  });
});
