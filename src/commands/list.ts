import { CATALOGUE } from '../load/catalogue.js';
import { loadModel, loadProperty } from '../load/load.js';

export interface Entry {
  readonly id: string;
  readonly summary: string;
}

export interface Listing {
  readonly protocols: readonly Entry[];
  readonly attackers: readonly Entry[];
  readonly properties: readonly Entry[];
}

/** The built-in protocols, attackers and properties. */
export async function list(): Promise<Listing> {
  const entries = (kind: keyof typeof CATALOGUE): Promise<Entry[]> =>
    Promise.all(
      Object.keys(CATALOGUE[kind]).map(async (id) => {
        const { summary = '' } = kind === 'property' ? await loadProperty(id) : (await loadModel(kind, id)).definition;
        return { id, summary };
      }),
    );
  return {
    protocols: await entries('protocol'),
    attackers: await entries('attacker'),
    properties: await entries('property'),
  };
}
