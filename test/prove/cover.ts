// Takes random lossy, mobile runs of the checker's own network, and looks up each node's state in a saturation.
import { canonical } from '../../src/machine/values.js';
import { NodeStates } from '../../src/network/node-states.js';
import { firstRelay, hasForger, range } from '../../src/network/scenario.js';
import { kindOf, LINK_CHANGE } from '../../src/network/steps.js';
import { jobOf } from '../../src/options/job.js';
import { Widened } from '../../src/prove/caps.js';
import { Prover } from '../../src/prove/prover.js';
import { World } from '../../src/prove/world.js';
import { Budget } from '../../src/search/budget.js';
import { FixedNetwork } from '../../src/search/fixed-network.js';

const orders = (list) =>
  list.length < 2
    ? [list]
    : list.flatMap((first) => orders(list.filter((each) => each !== first)).map((rest) => [first, ...rest]));

async function saturated(prover, world, caps, work) {
  const budget = new Budget({ work });
  const known = prover.states.effort;
  budget.learning = () => prover.states.effort - known;
  try {
    return await prover.saturate(world, caps, budget, false);
  } catch (error) {
    if (error instanceof Widened) return saturated(prover, world, caps, work);
    throw error;
  }
}

/** With `isOpen` the saturation is for any number of nodes. */
export async function cover(protocol, asked, { nodes = 6, rung = 2, isOpen = true, runs = 60, work = 5e6 } = {}) {
  const { scenario } = await jobOf(protocol, { ...asked, losses: 4, linkChanges: 6, timers: 'eager', sends: 'any' });
  const first = firstRelay(scenario);
  const prover = new Prover(scenario, isOpen ? undefined : nodes);
  const caps = prover.capsAt(rung);
  const world = World.complete(scenario, isOpen ? caps.pool : nodes - first, isOpen);
  const isForger = (node) => hasForger(scenario) && node === scenario.named;
  const textOf = ({ self, context, charts, inner }, node, rename?) =>
    JSON.stringify(canonical(isForger(node) ? { inner } : { self, context, charts, inner }, rename));
  const known = new Set(
    (await saturated(prover, world, caps, work)).nodeStates.map(({ local, node }) => textOf(local.value, node)),
  );

  const states = new NodeStates(scenario);
  const relaysOf = (node, ...lists) => [...new Set(lists.flat())].filter((relay) => relay !== node);
  const ownState = ({ node, local }) => (isForger(node) ? states.shapes.of(local.value.inner ?? null) : local);
  const isPastCap = ({ sender, outgoing }) =>
    caps.passedByFrame(outgoing.value.frame) || relaysOf(sender, outgoing.relays).length > caps.relays;
  const isWithinCaps = (state) =>
    caps.allowsState(isForger(state.node) ? { ...state.local.value, context: {} } : state.local.value) &&
    relaysOf(state.node, ownState(state).relays, ...state.timers.map(({ label }) => label.relays)).length <=
      caps.relays &&
    !state.queue.some(isPastCap);
  const isKnown = (state) => {
    const named = relaysOf(-1, ownState(state).relays, ...state.timers.map(({ label }) => label.relays));
    return orders(named).some((order) =>
      known.has(textOf(state.local.value, state.node, (node) => (node < first ? node : first + order.indexOf(node)))),
    );
  };

  let seed = 1;
  const below = (count) => {
    seed = (seed * 48271) % 2147483647;
    return Math.floor((seed / 2147483647) * count);
  };
  const [met, missing] = [new Set(), []];
  for (let run = 0; run < runs; run++) {
    const links = range(nodes).flatMap((a) => range(a).flatMap((b) => (below(100) < 45 ? [[b, a]] : [])));
    const network = new FixedNetwork(states, nodes, links);
    network.chooser = { choose: (count, about) => (about === 'loss' ? Number(below(8) === 0) : below(count)) };
    let row = network.initial();
    for (let length = 0; length < 150; length++) {
      const steps = network.steps(row);
      const plain = steps.filter((step) => kindOf(step) !== LINK_CHANGE);
      const among = plain.length > 0 && below(6) > 0 ? plain : steps;
      if (among.length === 0) break;
      const next = row.slice();
      network.apply(next, among[below(among.length)]);
      const present = range(nodes).map((node) => states.all[next[node]]);
      // A step past a cap is taken back, and the run goes another way.
      if (!present.every(isWithinCaps) || (network.transmitted && isPastCap(network.transmitted))) continue;
      row = next;
      for (const state of present) {
        const text = textOf(state.local.value, state.node);
        if (!met.has(text) && !isKnown(state)) missing.push(text);
        met.add(text);
      }
    }
  }
  return { met: met.size, saturated: known.size, missing };
}
