// A simulation on a still network, with the checker's parameters, is a run that the checker allows.
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { aodv, check } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { canonical } from '../../src/machine/values.js';
import { NodeStates } from '../../src/network/node-states.js';
import { Recheck } from '../../src/network/recheck.js';
import { Time } from '../../src/network/time.js';
import { jobOf } from '../../src/options/job.js';
import { planOf } from '../../src/options/simulation/plan.js';
import { FixedNetwork } from '../../src/search/fixed-network.js';
import { Machine } from '../../src/simulate/machine.js';
import { partsOf } from '../../src/simulate/setup.js';
import { Simulation } from '../../src/simulate/simulation.js';
import { defence, defences, failureOf, runs, script, scripts } from './generated.js';

const NETWORKS = ['S-D,S-M', 'S-A,A-D,S-M', 'S-A,A-D,A-M', 'S-A,A-D,S-M,M-D', 'S-A,A-B,B-D,S-M,M-B,A-M'];

/** Takes the reply that came first, which it keeps in a list, or in a table whose order it trusts. */
const firstCome = (isList) =>
  aodv
    .extend({ id: 'first-come', context: { offers: isList ? [] : {} } })
    .provide({ guards: { trustReply: ({ self, event }) => event.frame.origin !== self } })
    .chart('collect', {
      per: { discover: ({ dest }) => dest, doubtedReply: ({ frame }) => frame.dest },
      initial: 'idle',
      states: {
        idle: { on: { discover: 'collecting' } },
        collecting: {
          on: {
            doubtedReply: {
              actions: ({ context: { offers }, event: { from, frame }, set }) =>
                set({
                  offers: isList ? [...offers, { from, frame }] : { ...offers, [`bid ${frame.seq}`]: { from, frame } },
                }),
            },
          },
          after: {
            2: {
              target: 'idle',
              actions: ({ context, set, raise }) => {
                for (const first of Object.values(context.offers).slice(0, 1)) raise({ type: 'acceptReply', ...first });
                set({ offers: isList ? [] : {} });
              },
            },
          },
        },
      },
    });

const generated = fc.tuple(defences.map(defence), scripts.map(script));
const ordered = (isList) => fc.constant([firstCome(isList), 'classic']);
const builtIn = fc.tuple(
  fc.constantFrom(...Object.keys(CATALOGUE.protocol)),
  fc.constantFrom('classic', 'low-seq', 'dropper', 'gray-hole', 'replay', 'slanderer'),
);

/** The machines of all nodes after each thing that happens. */
function statesOf(setup) {
  const machines = new Map();
  const { receive } = Machine.prototype;
  const spy = vi.spyOn(Machine.prototype, 'receive').mockImplementation(function (event) {
    machines.set(this.local.self, this);
    return receive.call(this, event);
  });
  const simulation = new Simulation(setup);
  const states = [];
  for (let hasMore = true; hasMore; ) {
    hasMore = simulation.clock.advance(setup.duration + 60, 1);
    if (machines.size === setup.terrain.nodes.length)
      states.push(JSON.stringify([...machines.values()].map(({ local }) => canonical(local))));
  }
  spy.mockRestore();
  return { states, delivered: simulation.result().delivered };
}

async function expectAllowed([protocol, attacker], topology, seed) {
  const question = { attacker, topology, property: 'loop-freedom' };
  // The law is about the models that the checker accepts, so a refusal fails it.
  await check(protocol, { ...question, packets: 1, caveats: false });
  const { scenario } = await jobOf(protocol, { ...question, timers: 'eager', packets: 10 });
  const { cells } = await planOf([protocol], { attacker, topology, radio: 'ideal', rate: 0.05, duration: 40 });
  const setup = { ...cells[0].setupOf(seed), protocol: scenario.protocol, attackers: scenario.attackers };
  const names = partsOf(setup).map(({ name }) => name);
  const links = topology.split(',').map((link) => link.split('-').map((name) => names.indexOf(name)));
  const network = new FixedNetwork(new NodeStates({ ...scenario, grid: 0.5 }), names.length, links);
  const { all } = network.states;
  const textOf = (row) =>
    JSON.stringify(names.map((_, node) => ({ ...all[row[node]].local.value, trails: undefined })));
  const successors = (row) =>
    network.steps(row).flatMap((step) => [...network.outcomes(row, step)].map(({ row }) => row));

  const { states, delivered } = statesOf(setup);
  let rows = [network.initial()];
  for (const [i, state] of states.entries()) {
    // Some things that happen in a simulation are no step, such as a timer that is put off.
    const fitting = [...rows, ...rows.flatMap(successors)].filter((row) => textOf(row) === state);
    rows = [...new Map(fitting.map((row) => [String(row), row])).values()];
    expect(rows.length, `the checker cannot take step ${i}`).toBeGreaterThan(0);
  }
  expect(rows.map((row) => all[row[1]].delivered.length)).toContain(delivered);
}

const law = (pairings) => fc.asyncProperty(pairings, fc.constantFrom(...NETWORKS), fc.nat(1000), expectAllowed);

afterEach(() => vi.restoreAllMocks());

it('on generated protocols', () => fc.assert(law(fc.oneof(generated, ordered(true))), runs(25)));

it('on the built-in ones', () => fc.assert(law(builtIn), runs(25)));

it('does not cover a model that trusts the order of a table, which is refused', () =>
  expect(expectAllowed([firstCome(false), 'classic'], 'S-D,S-M', 1)).rejects.toMatchObject({
    code: 'model-node-order',
  }));

it('fails if the order of a table is taken on trust', async () => {
  vi.spyOn(Recheck.prototype, 'run').mockResolvedValue();
  expect(await failureOf(law(ordered(false)), 100)).toMatch(/the checker cannot take/);
});

it('fails if an eager clock moves only when its own timer fires', async () => {
  vi.spyOn(Time.prototype, 'wait').mockReturnValue(0);
  expect(await failureOf(law(generated), 200)).toMatch(/the checker cannot take/);
});
