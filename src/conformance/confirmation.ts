// Runs an attack on the real code, and judges its property on what the real nodes do.
import { Naming } from '../counterexample/naming.js';
import type { Finding, Property, World } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import type { Scenario } from '../network/scenario.js';
import { FixedNetwork, type Path } from '../search/fixed-network.js';
import { Comparison, type Mismatch } from './compare.js';
import type { Driver } from './driver.js';
import { LockStep } from './lock-step.js';
import { RealGuilt } from './real-guilt.js';
import { type Aired, RealNetwork } from './real-network.js';
import { type Reads, RealWorld } from './real-world.js';
import type { Reported } from './wire.js';

export interface Confirmation {
  /** Why the property fails on the real nodes, if it does. */
  readonly finding?: string;
  /** Why the run shows nothing either way. Then there is no finding. */
  readonly blindness?: string;
  /** An attacker that is guilty in the model got no chance to be so among the real nodes. */
  readonly hasFalseGuilt: boolean;
  readonly firstDifference?: Mismatch & { readonly step: number };
  readonly aired: readonly Aired[];
}

/** Frames and timers after the last step of the trace. A packet that goes round for this long has not arrived. */
const MAX_FINAL_STEPS = 500;

function findingIn({ onHandOver, eachNode, always }: Property, world: World, { handOvers }: RealNetwork): Finding {
  return [
    ...handOvers.map((handOver) => onHandOver?.(handOver, world)),
    ...world.honest.map((self) =>
      eachNode?.({ self, view: (name) => world.view(self, name), accused: () => world.accusedBy(self) }, world),
    ),
    always?.(world),
  ].find(Boolean);
}

/** What the driver reports when one packet goes over a direct link, with nothing in its way. */
async function reportedUndisturbed({ driver, scenario, size }: RealNetwork): Promise<Set<Reported>> {
  const real = new RealNetwork(driver, scenario, size);
  const ends = scenario.flows[0]!;
  await real.reset();
  for (const node of real.honest) await real.tell('start', node, 1);
  await real.tell('send', ends[0], `${ends.join(':')}:1`);
  const isUp = (a: number, b: number): boolean => ends.includes(a) && ends.includes(b);
  for (let turn = 0; turn < MAX_FINAL_STEPS && (await real.goOn(turn, { isUp })); turn++);
  return real.reported;
}

async function blindnessOf({ id }: Property, real: RealNetwork, reads: Reads): Promise<string | undefined> {
  const [part] = reads.unspoken;
  if (part) return `${id} reads the ${part} of a route, which no driver reports`;
  const unseen = [...reads.reports].filter((each) => !real.reported.has(each));
  const reported = unseen.length > 0 ? await reportedUndisturbed(real) : real.reported;
  const hidden = unseen.find((each) => !reported.has(each));
  return hidden && `${id} reads the nodes' ${hidden}, which ${real.driver.name} does not report`;
}

/** It goes on past a difference, since an attack may work all the same. */
export async function confirmRun(
  driver: Driver,
  scenario: Scenario,
  property: Property,
  names: readonly string[],
  path: Path,
): Promise<Confirmation> {
  const network = new FixedNetwork(new NodeStates(scenario, 'plain'), names.length, path.links);
  const real = new RealNetwork(driver, scenario, names.length);
  const run = new LockStep(network, real);
  const [comparison, guilt] = [new Comparison(run, names, false), new RealGuilt(real)];
  const world = new RealWorld(run, guilt, property);
  const reads: Reads = { reports: new Set(), unspoken: new Set(), hasFalseGuilt: false };
  let firstDifference: Confirmation['firstDifference'];
  let finding: Finding;
  let hasModelSent = false;
  const judge = (check = (now: World): Finding => findingIn(property, now, real)): void => {
    if (finding) return;
    reads.hasFalseGuilt = false;
    const found = check(world.now(reads));
    if (!reads.hasFalseGuilt) finding = found;
  };
  await real.reset();
  for (const [step, taken] of path.steps.entries()) {
    const done = await run.take(taken);
    const mismatch = comparison.mismatchIn(done);
    firstDifference ??= mismatch && { step, ...mismatch };
    hasModelSent ||= done.transmitted !== undefined && real.honest.includes(done.transmitted.sender);
    guilt.note(done);
    judge();
  }
  // Attackers are silent by now.
  for (let turn = 0; turn < MAX_FINAL_STEPS && !finding && (await real.goOn(turn, run)); turn++) judge();
  if (!network.isUnfinished(run.row)) judge((now) => property.atEnd?.(now));
  // Code that does nothing loses every packet and detects nobody, with or without an attack.
  const isIdle = finding && hasModelSent && !real.hasSent;
  const blindness = isIdle ? `${driver.name} sends no frame at all` : await blindnessOf(property, real, reads);
  return {
    ...(blindness ? { blindness } : finding && { finding: new Naming(names).text(finding) }),
    hasFalseGuilt: reads.hasFalseGuilt,
    firstDifference,
    aired: real.aired,
  };
}
