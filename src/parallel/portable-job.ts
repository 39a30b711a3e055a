// A job as plain data, which a thread can be sent. Its options have been read already, and only its models are loaded again.

import type { Job } from '../job/job.js';
import { type Placing, place } from '../job/placements.js';
import { withImprovising } from '../load/improvise.js';
import { loadModel, loadProperties } from '../load/load.js';
import type { Configured } from '../model/definition.js';
import type { ParameterValues } from '../model/parameters.js';
import { withParameters } from '../model/variants.js';

interface PortableModel {
  readonly reference: string;
  readonly params: ParameterValues;
}

export interface PortableJob extends Omit<Job, 'scenario' | 'properties' | 'given'> {
  readonly setting: Omit<Job['scenario'], 'protocol' | 'attackers'>;
  readonly protocol: PortableModel;
  /** Attackers of one kind are one object, and stay so on the way. */
  readonly attackers: readonly PortableModel[];
  readonly properties: readonly string[];
  readonly placing?: Placing;
}

/** A model that was given as a value cannot leave its thread. */
export function isPortable({ scenario, properties }: Job): boolean {
  return [scenario.protocol, ...scenario.attackers, ...properties].every(({ file, isBuiltIn }) => file || isBuiltIn);
}

export function toPortable({ scenario, properties, given, ...rest }: Job): PortableJob {
  const { protocol, attackers, ...setting } = scenario;
  const portable = ({ file, definition, params }: Configured): PortableModel => ({
    reference: file ?? definition.id,
    params,
  });
  const kinds = new Map(attackers.map((attacker) => [attacker, portable(attacker)]));
  return {
    ...rest,
    setting,
    protocol: portable(protocol),
    attackers: attackers.map((attacker) => kinds.get(attacker)!),
    properties: properties.map(({ file, id }) => file ?? id),
    placing: given?.placing,
  };
}

export type LoadedModels = Map<string, Omit<Configured, 'params'>>;

export async function fromPortable(portable: PortableJob, loaded: LoadedModels = new Map()): Promise<Job> {
  const { setting, protocol, attackers, properties, placing, ...rest } = portable;
  const load = async (kind: 'protocol' | 'attacker', { reference, params }: PortableModel): Promise<Configured> => {
    const key = `${kind} ${reference}`;
    if (!loaded.has(key)) loaded.set(key, await loadModel(kind, reference));
    return withParameters(loaded.get(key)!, params);
  };
  const kinds = new Map<PortableModel, Configured>();
  for (const attacker of new Set(attackers))
    kinds.set(attacker, await withImprovising(await load('attacker', attacker)));
  return {
    ...rest,
    scenario: {
      ...setting,
      protocol: await load('protocol', protocol),
      attackers: attackers.map((each) => kinds.get(each)!),
    },
    properties: await loadProperties(properties),
    given: placing && place(placing),
  };
}
