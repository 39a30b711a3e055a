// How many nodes play each honest role, and which.
import type { Configured, HonestRole } from '../model/definition.js';
import { UsageError } from '../support/errors.js';
import { oneOf, type QuestionOptions, whole } from './options.js';

export const MAX_HOLDERS = 1000;

/** One node with a role. Without a `node`, a check tries it in every place of a given network. */
export interface Holder {
  readonly role: string;
  /** Where networks are made up. */
  readonly name: string;
  readonly node?: string;
}

/** Such as W, or W1 and W2. */
export const holderName = ({ letter }: HonestRole, index: number, count: number): string =>
  count > 1 ? `${letter}${index + 1}` : letter;

export const namedAfter = ({ letter }: HonestRole, nodes: readonly string[]): string[] =>
  nodes.filter((node) => node[0] === letter && /^.\d*$/.test(node));

export function rejectUnknownRoles(asked: object, protocols: readonly Pick<Configured, 'definition'>[]): void {
  const known = [...new Set(protocols.flatMap(({ definition }) => Object.keys(definition.roles)))];
  for (const role of Object.keys(asked)) oneOf('role', role, known);
}

/** What is asked of the roles that this protocol has. */
export const rolesFor = <V>({ definition }: Pick<Configured, 'definition'>, asked: Readonly<Record<string, V>> = {}) =>
  Object.fromEntries(Object.entries(asked).filter(([role]) => Object.hasOwn(definition.roles, role)));

/** `free` are the nodes of a given network that have no other part. */
export function holdersFor(
  protocol: Configured,
  asked: QuestionOptions['roles'] = {},
  free?: readonly string[],
): Holder[] {
  rejectUnknownRoles(asked, [protocol]);
  return Object.entries(protocol.definition.roles).flatMap(([role, declared]) => {
    const wish = asked[role];
    if (typeof wish === 'object' && !Array.isArray(wish))
      throw new UsageError(`only a simulation has a grid. A check tries every place of ${role}.`);
    if (typeof wish === 'object' && !free)
      throw new UsageError(`to name the nodes that play ${role}, give a topology.`);
    const nodes = typeof wish === 'object' ? wish : namedAfter(declared, free ?? []);
    const usual = typeof wish === 'object' || nodes.length > 0 ? nodes.length : declared.count;
    const count = whole(`the count of ${role}`, typeof wish === 'object' ? usual : (wish ?? usual), 0, MAX_HOLDERS);
    return Array.from({ length: count }, (_, i) => ({ role, name: holderName(declared, i, count), node: nodes[i] }));
  });
}
