import { type Configured, type Definition, definitionOf } from '../model/definition.js';
import { Model } from '../model/model.js';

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
