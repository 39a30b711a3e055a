// The long search of mutant-rates.mjs: random runs of a mutant, until it has a violation on a network where the original holds.
// Unlike an audit it knows the original, and it draws its attackers and bounds by chance.
import '../dist/src/index.js';
import { verdictOn } from '../dist/src/audit/controls.js';
import { sketchOf } from '../dist/src/audit/sketch.js';
import { sample } from '../dist/src/fuzz/sample.js';
import { partsOf, withProtocol } from '../dist/src/job/job.js';
import { usualProperties } from '../dist/src/load/catalogue.js';
import { configureProtocol } from '../dist/src/options/configure.js';
import { jobFor } from '../dist/src/options/job.js';
import { Budget } from '../dist/src/search/budget.js';
import { Random } from '../dist/src/support/random.js';
import { causeOf } from '../dist/src/verdict/cause.js';

const SECONDS = 40;
/** How many violations of one cause are tried on the original. */
const TRIES = 2;
const BOUNDS = [
  {},
  {},
  {},
  { rounds: 2 },
  { losses: 1 },
  { linkChanges: 1 },
  {
    flows: [
      ['S', 'D'],
      ['A', 'D'],
    ],
  },
];

const [original, mutant] = await Promise.all(process.argv.slice(2).map((name) => configureProtocol(name, {})));
const { definition } = original;
const property = usualProperties(definition).filter((id) => !definition.concedes?.includes(id));
const [random, budget, tries] = [new Random(1), new Budget({ seconds: SECONDS }), new Map()];
const pick = (values) => random.shuffled(values)[0];

function question(round) {
  if (round < BOUNDS.length - 2) return { attacker: 'none', ...BOUNDS[round + 2] };
  const set = {
    budget: pick([1, 1, 2, 3]),
    obeys: pick([false, true]),
    fakeSender: pick([false, true]),
    about: 'flows',
    pathLength: 2,
  };
  const entries = Object.entries(set).map(([name, value]) => [`attacker.${name}`, value]);
  return { attacker: 'general', set: Object.fromEntries(entries), ...pick(BOUNDS) };
}

function isWanted(property, path, network, names) {
  const key = JSON.stringify(causeOf(sketchOf(property, path, network, names), definition.frames));
  tries.set(key, (tries.get(key) ?? 0) + 1);
  return tries.get(key) <= TRIES;
}

async function search() {
  for (let seed = 0; !budget.isOver; seed++) {
    for (const job of partsOf(await jobFor(mutant, { ...question(seed), property }))) {
      const sizes = [0, 1, 1, 2].map((relays) => job.roles.length + relays);
      const plan = { seed, sizes, runs: job.scenario.attackers.length > 0 ? 600 : 100, selectivity: 0.3 };
      const { found } = await sample(job, plan, budget.within({ work: 80_000 }), {
        asFound: isWanted,
        asShrunk: () => true,
      });
      for (const [each, run] of found) {
        if ((await verdictOn(withProtocol({ ...job, properties: [each] }, original), run, budget)) !== 'holds')
          continue;
        return `${each.id}, with ${run.attackers.length > 0 ? 'an' : 'no'} attacker, after ${Math.round(budget.seconds)} s`;
      }
    }
  }
  return 'no difference';
}

process.send(await search().catch((error) => `broken: ${error.message.split('\n')[0]}`), () => process.exit());
