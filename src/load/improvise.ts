import type { Job } from '../job/job.js';
import { type Configured, type Definition, definitionOf } from '../model/definition.js';
import { addedFields } from '../model/forgery.js';
import { Model } from '../model/model.js';
import { framesOf } from '../network/programs.js';

const made = new WeakMap<Definition, Definition>();

/** The attacker as its parameter `improvise` asks for. */
export async function withImprovising(attacker: Configured): Promise<Configured> {
  if (attacker.params.improvise !== true || attacker.definition.forges) return attacker;
  const { improvising } = await import('../../models/attackers/improvising.js');
  const wrapped = (script: Definition): Definition => {
    if (!made.has(script)) made.set(script, definitionOf(improvising(new Model(script))));
    return made.get(script)!;
  };
  const { definition, reload } = attacker;
  return { ...attacker, definition: wrapped(definition), reload: reload && (async () => wrapped(await reload())) };
}

/** Whether the job has a script, and the defence has fields or frames of its own that this may not know. */
export function canImprovise({ scenario: { protocol, attackers } }: Job): boolean {
  const known = framesOf(protocol);
  const hasOwn =
    known.addedFrames.length > 0 || Object.keys(known.frames).some((type) => addedFields(known, type).length > 0);
  return hasOwn && attackers.some(({ definition }) => !definition.forges);
}

export async function improvisingJob(job: Job): Promise<Job> {
  const kinds = new Map<Configured, Configured>();
  for (const kind of new Set(job.scenario.attackers))
    kinds.set(
      kind,
      kind.definition.forges ? kind : await withImprovising({ ...kind, params: { ...kind.params, improvise: true } }),
    );
  return { ...job, scenario: { ...job.scenario, attackers: job.scenario.attackers.map((kind) => kinds.get(kind)!) } };
}
