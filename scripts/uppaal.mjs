// npm run verify uppaal [-- static|added|removed ...] [--any-order] [--any-time]
// The experiment of Fehnker et al., "Automated Analysis of AODV using UPPAAL" (TACAS 2012), on our aodv.
import { parseArgs } from 'node:util';
import { nodeId } from '../dist/src/model/node-id.js';
import { MonitorSet } from '../dist/src/monitor/monitor-set.js';
import { NodeStates } from '../dist/src/network/node-states.js';
import { range } from '../dist/src/network/scenario.js';
import { kindOf, LINK_CHANGE, SEND, stepOf } from '../dist/src/network/steps.js';
import { jobOf } from '../dist/src/options/job.js';
import { Budget } from '../dist/src/search/budget.js';
import { FixedNetwork } from '../dist/src/search/fixed-network.js';
import { Explorer } from '../dist/src/search/sweep/explorer.js';
import { connectedGraphs } from '../dist/src/topology/enumerate.js';

const NAMED = ['A', 'B', 'C'];
const MAX_NODES = 5;
const SCENARIOS = ['AB AC', 'BA CA', 'AB BC', 'BC AB'].map((text) => text.split(' ').map((flow) => [...flow]));
const PROPERTIES = ['route-found', 'shortest-route', 'never-longer-route'];
const COLUMNS = { P1: [0], P2: [1], P3: [2], 'P1 and P2': [0, 1], all: [0, 1, 2] };
const MODELS = ['ifChanged', 'always'];

/** Table 3 of the paper, models 1 and 2: the share of cases with no counterexample, in percent. */
const THEIRS = {
  static: ['52.7 93.2 50.7 50.0 13.5', '100.0 93.2 47.5 93.2 47.5'],
  added: ['57.5 90.8 49.1 53.3 18.1', '100.0 90.6 46.2 90.6 46.2'],
  removed: ['26.7 90.5 59.7 26.2 6.0', '53.0 89.4 57.1 51.2 28.9'],
};

const { values: flags, positionals } = parseArgs({
  options: { 'any-order': { type: 'boolean' }, 'any-time': { type: 'boolean' } },
  allowPositionals: true,
});

const topologies = [3, 4, MAX_NODES].flatMap((size) =>
  [...connectedGraphs([1, 1, 1, size - 3])].map((links) => ({ size, links })),
);
// Each absent link, also one that attaches a new relay. Symmetric additions count apart, as in the paper.
const additions = topologies.flatMap(({ size, links }) =>
  range(MAX_NODES)
    .flatMap((b) => range(Math.min(b, size)).map((a) => [a, b]))
    .filter((change) => !links.some((link) => String(link) === String(change)))
    .map((change) => ({ size: Math.max(size, change[1] + 1), links, change })),
);
const CASES = {
  static: topologies,
  added: additions,
  removed: additions.map((each) => ({ ...each, links: [...each.links, each.change] })),
};

/** Our network, less the runs that the study's scenarios rule out. */
class Study extends FixedNetwork {
  /** The step that changes the one link. */
  change;

  enabled(row, steps) {
    const all = steps.slice(0, super.enabled(row, steps));
    const { round, sent } = this.progressOf(row);
    if (round === 0) return all.length;
    const { queue } = this.states.all[row[this.scenario.flows[0][0]]];
    const isFirstAhead = sent[0] > 0 && !queue.some(({ outgoing }) => outgoing.value.frame.type === 'rreq');
    const isSecondHeld = !flags['any-order'] && !isFirstAhead;
    const others = all.filter((step) => kindOf(step) !== LINK_CHANGE && !(isSecondHeld && step === stepOf(SEND, 1)));
    const kept = this.isChangeDue(row) ? [...(flags['any-time'] ? others : []), this.change] : others;
    steps.splice(0, steps.length, ...kept);
    return kept.length;
  }

  /** The first request has reached its destination, and the link has yet to change. */
  isChangeDue(row) {
    const [source, dest] = this.scenario.flows[0];
    if (this.change === undefined || this.progressOf(row).changes.length > 0) return false;
    return Object.keys(this.states.all[row[dest]].local.value.context.seen).some((key) => key.includes(nodeId(source)));
  }

  /** A run has not ended while its change is due. */
  judgeOfStudy(property) {
    const monitor = this.monitor(property);
    const end = monitor.end.bind(monitor);
    return Object.assign(monitor, { end: (row) => (this.isChangeDue(row) ? undefined : end(row)) });
  }
}

/** For each case and property, whether some scenario has a counterexample. */
async function failures(cases, forwardReplies) {
  const failed = cases.map(() => PROPERTIES.map(() => false));
  for (const flows of SCENARIOS) {
    const options = { attacker: 'none', packets: 1, linkChanges: cases[0].change ? 1 : 0, property: PROPERTIES };
    const { scenario, roles, properties } = await jobOf('aodv', { ...options, flows, set: { forwardReplies } });
    const placed = (link) => link.map((node) => (node < 3 ? roles.indexOf(NAMED[node]) : node)).sort();
    const states = new NodeStates(scenario);
    for (let size = 3; size <= MAX_NODES; size++) {
      const network = new Study(states, size);
      const explorer = new Explorer(network, new Budget());
      const monitors = properties.map((property) => network.judgeOfStudy(property));
      for (const [i, { links, change }] of [...cases.entries()].filter(([, each]) => each.size === size)) {
        network.links.set(links.map(placed));
        network.change = change && stepOf(LINK_CHANGE, ...placed(change));
        const watches = monitors.map((monitor, k) => ({ monitor, isNonVacuous: true, isViolated: failed[i][k] }));
        explorer.start(new MonitorSet(watches), false);
        while (!explorer.advance(1000));
        failed[i] = watches.map(({ isViolated }) => isViolated);
      }
    }
  }
  return failed;
}

const unknown = positionals.find((kind) => !Object.hasOwn(CASES, kind));
if (unknown) {
  console.error(`There is no experiment "${unknown}". Choose from: ${Object.keys(CASES).join(', ')}.`);
  process.exit(2);
}
const print = (...cells) => console.log(`| ${cells.join(' | ')} |`);
print('ours / theirs, %', 'model', ...Object.keys(COLUMNS));
print(...range(7).map(() => '---'));
for (const kind of positionals.length > 0 ? positionals : Object.keys(CASES)) {
  for (const [model, forwardReplies] of MODELS.entries()) {
    const failed = await failures(CASES[kind], forwardReplies);
    const share = (properties) =>
      (100 * failed.filter((row) => properties.every((k) => !row[k])).length) / failed.length;
    const theirs = THEIRS[kind][model].split(' ');
    print(
      `${failed.length} ${kind}`,
      model + 1,
      ...Object.values(COLUMNS).map((each, i) => `${share(each).toFixed(1)} / ${theirs[i]}`),
    );
  }
}
