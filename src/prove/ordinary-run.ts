// A proof whose caps cut off even a plain discovery would be true, and say nothing.
import { NodeStates } from '../network/node-states.js';
import { firstRelay, range, type Scenario } from '../network/scenario.js';
import { OffGrid } from '../network/time-grid.js';
import { FixedNetwork } from '../search/fixed-network.js';
import { type Caps, Widened } from './caps.js';

const MAX_STEPS = 300;

/** What the nodes hold and send in one run without loss, in which a relay joins them all and no attacker is in range. */
export function ordinaryRun(scenario: Scenario): NodeStates {
  const [states, relay] = [new NodeStates(scenario, 'trusting'), firstRelay(scenario)];
  const links = range(scenario.named).map((node) => [node, relay] as const);
  const network = new FixedNetwork(states, relay + 1, links);
  network.chooser = { choose: () => 0 };
  try {
    const row = network.initial();
    for (let count = 0; count < MAX_STEPS && !network.isFinal(row); count++) network.apply(row, network.steps(row)[0]!);
    return states;
  } catch (error) {
    if (error instanceof OffGrid) return ordinaryRun({ ...scenario, grid: error.grid });
    throw error;
  }
}

export function liesWithin(run: NodeStates, caps: Caps): boolean {
  try {
    return (
      run.transmissions.every(({ outgoing }) => !caps.passedByFrame(outgoing.value.frame, true)) &&
      run.all.every(({ local }) => caps.allowsState(local.value))
    );
  } catch (error) {
    if (error instanceof Widened) return liesWithin(run, caps);
    throw error;
  }
}
