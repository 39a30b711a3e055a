// A random forgery that borrows from frames of the run, by the names of fields. Most frames that are drawn field by field
// fail a receiver's first test. What the forger does not know it cannot borrow.
import type { Frame } from '../../model/fields.js';
import { type NodeId, nodeId } from '../../model/node-id.js';
import { OWN_SIGNATURE } from '../../model/repertoire.js';
import type { Random } from '../../support/random.js';
import type { Transmission } from '../node-states.js';
import type { Choose, Domain } from './domain.js';
import type { FrameTemplate } from './frame-template.js';
import { type CachedRepertoire, leadOf } from './repertoire-cache.js';

interface Forger {
  readonly node: number;
  /** Of its network. */
  readonly size: number;
  /** Itself and its partners. */
  readonly allies: readonly number[];
}

/** An answer tends to have the fields of the frame that it answers. */
function likelyAnswer(templates: readonly FrameTemplate[], frame: Frame, random: Random): FrameTemplate {
  const shared = ({ declaration }: FrameTemplate): number =>
    Object.keys(declaration.fields).filter((name) => name in frame).length;
  const [one, other] = [random.pick(templates), random.pick(templates)];
  return shared(other) > shared(one) ? other : one;
}

/** The start of a real route, perhaps one more node, and mostly the forger at its end. */
function alteredRoute(route: readonly NodeId[], { node, size }: Forger, random: Random): NodeId[] {
  const stranger = random.real() < 0.3 ? [nodeId(random.below(size))] : [];
  const own = random.real() < 0.8 ? [nodeId(node)] : [];
  // Only cutting from the end keeps what the relays have signed, and an empty start is no lie.
  const kept = route.slice(0, Math.max(random.below(route.length + 1), random.below(2)));
  return [...new Set([...kept, ...stranger, ...own])];
}

/** Where a frame lists its route, the two ends of a hop at which it would be believed. */
function hopOf(
  frame: Frame,
  route: readonly NodeId[],
  isRequest: boolean,
  random: Random,
): { to?: unknown; as: unknown } {
  if (isRequest) return { as: route.at(-1) ?? frame.origin };
  const line = [frame.origin, ...route, frame.dest];
  const at = random.below(line.length - 1);
  return { to: line[at], as: line[at + 1] };
}

/** The answer to a message of several hops goes the other way. */
function wayBackOf({ origin, path }: Frame, self: NodeId): Record<string, unknown> {
  return origin !== undefined && Array.isArray(path) ? { origin: self, dest: origin, path: path.toReversed() } : {};
}

export function imitation(
  cached: CachedRepertoire,
  forger: Forger,
  model: Transmission,
  others: readonly Transmission[],
  random: Random,
): number[] {
  const choose: Choose = (count) => random.below(count);
  const { frame, to } = model.outgoing.value;
  const alike = cached.templates.find(({ type }) => type === frame.type);
  const listsRoute = alike?.declaration.means?.route !== undefined;
  const isReplay = alike !== undefined && random.real() < (listsRoute ? 0.35 : 0.2);
  const request = listsRoute && !isReplay && cached.templates.find(({ declaration }) => declaration.role === 'request');
  // A route is made in a request, so that is where a false one is likeliest to be believed.
  const template =
    request && random.real() < 0.6
      ? request
      : alike && (isReplay || random.real() < 0.2)
        ? alike
        : likelyAnswer(cached.templates, frame, random);
  const fidelity = isReplay || template === request ? 1 : random.pick([1, 0.85, 0.85, 0.6]);
  const borrowed = (domain: Domain, value: unknown, chance: number): readonly number[] =>
    (value !== undefined && random.real() < chance && domain.spell(value, (each) => each)) || domain.pick(choose).picks;

  const { role, means, fields: declared } = template.declaration;
  const heardRoute = means?.route === undefined ? undefined : (frame[means.route] as NodeId[] | undefined);
  const route = heardRoute && (isReplay ? heardRoute : alteredRoute(heardRoute, forger, random));
  const isAnswer = template !== alike && role === undefined && random.real() < 0.6;
  const wayBack = isAnswer ? wayBackOf(frame, nodeId(forger.node)) : {};
  const fields = Object.entries(declared).map(([name, { kind }], i) => {
    const domain = template.slots[i + 1]!;
    if (name in wayBack) return borrowed(domain, wayBack[name], 1);
    if (kind === 'proof') return borrowed(domain, OWN_SIGNATURE, 0.9);
    if (route && name === means!.route) return borrowed(domain, route, 0.95);
    // Where the frame that it answers suggests no name, a forger is best served by its own or a partner's.
    if (kind === 'node' && !(name in frame) && random.real() < 0.5)
      return borrowed(domain, nodeId(random.pick(forger.allies)), 1);
    const source =
      name in frame ? frame : others.findLast(({ outgoing }) => name in outgoing.value.frame)?.outgoing.value.frame;
    // Another's signature is good only for a frame that is nearly unchanged.
    const isOwn = kind === 'signature' && !isReplay && random.real() >= (template === alike ? 0.7 : 0.1);
    return borrowed(domain, isOwn ? OWN_SIGNATURE : source?.[name], kind === 'signature' ? 0.95 : fidelity);
  });

  const hop = route && random.real() < 0.8 ? hopOf(frame, route, role === 'request', random) : undefined;
  const target = borrowed(cached.to, hop ? (hop.to ?? null) : random.pick([null, null, to, nodeId(model.sender)]), 0.8);
  const claimed = hop?.as ?? nodeId(random.real() < (isReplay ? 0.6 : 0.3) ? model.sender : forger.node);
  return [...leadOf(cached, target, template), ...borrowed(template.slots[0]!, claimed, 0.9), ...fields.flat()];
}
