import type { Kinds } from '../load/catalogue.js';
import { kindOf, loadProperty } from '../load/load.js';
import { configureAttackers, configureProtocol } from '../options/configure.js';
import { isolated } from '../parallel/isolated.js';
import { type Explanation, explainModel, explainProperty } from '../report/explanation.js';

async function explainHere(reference: string | Kinds[keyof Kinds]): Promise<Explanation> {
  const kind = await kindOf(reference);
  if (kind === 'property') return explainProperty(await loadProperty(reference as Kinds['property']));
  const [model] =
    kind === 'protocol'
      ? [await configureProtocol(reference as Kinds['protocol'])]
      : await configureAttackers({ attacker: reference as Kinds['attacker'] });
  return explainModel(model!.definition);
}

/** The claim, rules, parameters and statecharts of a protocol or an attacker, or what a property checks. */
export function explain(reference: string | Kinds[keyof Kinds]): Promise<Explanation> {
  return isolated('explain', () => explainHere(reference), [reference, {}]);
}
