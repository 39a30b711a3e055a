// The answers that a node can get when it asks about neighbours. Only the members that it looks at are told apart.
import { everyWay } from '../machine/choice-enumerator.js';
import { fastDriver } from '../machine/driver.js';
import { react } from '../machine/macrostep.js';
import type { Local, Program } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import { type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import { type NodeSet, setOf } from '../model/tables.js';
import { range } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { Unprovable } from './unprovable.js';
import type { World } from './world.js';

export interface Answer {
  readonly event: NodeEvent;
  /** The links that must be up for it. */
  readonly links: readonly (readonly [number, number])[];
  /** It rests on a list of all nodes, and so holds for one size only. */
  readonly listsAll: boolean;
}

/** A set whose members are settled when they are asked for. */
function openSet(isMember: (node: number) => boolean, all: () => readonly number[], seen: Set<NodeId>): NodeSet {
  const has = (_: unknown, id: string | symbol): boolean => {
    const isIn = typeof id === 'string' && nodeIndex(id) >= 0 && isMember(nodeIndex(id));
    if (isIn) seen.add(id as NodeId);
    return isIn;
  };
  return new Proxy<NodeSet>(
    {},
    {
      has,
      get: (target, id) => has(target, id) || Reflect.get(target, id),
      ownKeys: (target) =>
        all()
          .map(nodeId)
          .filter((id) => has(target, id)),
      getOwnPropertyDescriptor: (target, id) =>
        has(target, id) ? { value: true, enumerable: true, configurable: true } : undefined,
    },
  );
}

/** For all links that there might be, whether or not the world has them. */
export function answersTo(program: Program, local: Local, address: NodeId, { size, isOpen }: World): Answer[] {
  const [asker, node] = [nodeIndex(local.self), nodeIndex(address)];
  const answers: Answer[] = [];
  for (const choose of everyWay()) {
    const [settled, links] = [new Map<string, boolean>(), [] as [number, number][]];
    const isUp = (a: number, b: number): boolean =>
      a !== b &&
      Math.min(a, b) >= 0 &&
      remembered(settled, `${Math.min(a, b)} ${Math.max(a, b)}`, () => choose(2) === 0 && links.push([a, b]) > 0);
    const isNeighbour = (other: number): boolean => (node === asker || isUp(asker, node)) && isUp(node, other);
    let listsAll = false;
    const all = (): number[] => {
      listsAll = true;
      return isOpen ? [] : range(size);
    };
    const [neighbours, common] = [new Set<NodeId>(), new Set<NodeId>()];
    const open = {
      type: 'neighbours',
      node: address,
      neighbours: openSet(isNeighbour, all, neighbours),
      common: openSet((other) => isNeighbour(other) && isUp(asker, other), all, common),
    };
    try {
      // To copy the outcome reads any set that the node has stored.
      canonical(react(program, local, open, { driver: fastDriver, choose, takesShortcuts: true }));
    } catch {
      // A fault shows again when the answer is given in earnest. If it came of the open sets, all members matter.
      canonical(open);
    }
    if (listsAll && isOpen) throw new Unprovable('a node lists all its neighbours, which needs a limit: give --nodes');
    answers.push({
      event: { ...open, neighbours: setOf([...neighbours]), common: setOf([...common]) },
      links,
      listsAll,
    });
  }
  return answers;
}
