// The models of each row of a simulation.
import { loadModel } from '../../load/load.js';
import type { Configured } from '../../model/definition.js';
import type { ParameterValues } from '../../model/parameters.js';
import { parametersOf } from '../../network/scenario.js';
import { ATTACKER, checkOpponents, configureAttackers, configureProtocol, only } from '../configure.js';
import type { Pairing } from './presets.js';
import type { PointOptions } from './sweep.js';

export interface Lineup {
  readonly protocol: Configured;
  readonly attackers: readonly Configured[];
  /** The ids of the attackers, also where a sweep has none of them. */
  readonly attacker: string;
  readonly set: ParameterValues;
}

/** A parameter goes to each model that has it. One that none has goes to all, for them to refuse it. */
export async function lineupsOf(
  pairings: readonly Pairing[],
  options: PointOptions,
  placed: number,
): Promise<Lineup[]> {
  const loaded = await Promise.all(
    pairings.map(async (pairing) => {
      const kinds = await configureAttackers({ attacker: pairing.attacker });
      const model = await loadModel('protocol', pairing.protocol);
      const names = [
        ...Object.keys(model.definition.parameters),
        ...Object.keys(parametersOf({ protocol: { ...model, params: {} }, attackers: kinds })),
      ];
      return { ...pairing, names, label: [...new Set(kinds.map(({ definition }) => definition.id))].join('+') };
    }),
  );
  const isStray = (name: string): boolean => !loaded.some(({ names }) => names.includes(name));
  const isUnattacked = loaded.every(({ label }) => label === '');
  const lineups: Lineup[] = [];
  for (const { protocol: reference, attacker, names, label } of loaded) {
    const own = only(options.set ?? {}, (name) => names.includes(name) || isStray(name));
    const protocol = await configureProtocol(reference, own, 'simulate');
    const count = label === '' && !isUnattacked ? 0 : options.attackers;
    const set = count === 0 && !isUnattacked ? only(own, (name) => !name.startsWith(ATTACKER)) : own;
    const attackers = await configureAttackers({ attacker, attackers: count, set }, placed, 'simulate');
    checkOpponents(protocol, attackers);
    lineups.push({ protocol, attackers, set, attacker: label || 'none' });
  }
  return lineups;
}
