// One view of each node state, interned.

import { diagnose, unsteady } from '../machine/checked.js';
import { reordered } from '../machine/copies.js';
import type { Local } from '../machine/reaction.js';
import { sealed } from '../machine/sealing.js';
import { barsAnother } from '../machine/unshown-blacklist.js';
import { canonical, Interner, withNames } from '../machine/values.js';
import { type Configured, viewsOf } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { isAddress } from '../model/node-id.js';
import type { RouteView } from '../model/property.js';
import { same } from '../model/tables.js';
import type { Network } from '../network/network.js';
import { programOf } from '../network/programs.js';
import { range } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import { callRule } from '../support/pulse.js';
import type { Lens } from './lens.js';

const UNSHOWN_ROUTE =
  "a node sends data to a next hop that the view does not show. Show the table that data follows, with `.view('routes', ...)`.";

const UNSHOWN_BAR =
  "a node turns another's frames away for good, and the view does not show that. Show each barred node, with `.view('blacklist', ...)`.";

export class ViewTable {
  /** The read of it at each node. */
  readonly reads: readonly { readonly kind: 'view'; readonly node: number; readonly view: ViewTable }[];
  /** Each value, with the first node state that showed it. */
  readonly #values = new Interner<{ readonly value: unknown; readonly local: Local; reversed?: unknown }>();
  readonly #ofLocal = new Map<number, number>();
  readonly #ofState: number[] = [];

  constructor(
    private readonly network: Network,
    readonly name: string,
  ) {
    this.reads = range(network.size).map((node) => ({ kind: 'view', node, view: this }));
  }

  id(state: number): number {
    const known = this.#ofState;
    if (state < known.length && known[state]! >= 0) return known[state]!;
    while (known.length <= state) known.push(-1);
    known[state] = this.#compute(state);
    return known[state]!;
  }

  value(id: number, lens: Lens): unknown {
    const entry = this.#values.values[id]!;
    if (!lens.isReversed) return entry.value;
    entry.reversed ??= this.#show(this.network.scenario.protocol, reordered(entry.local, undefined, true));
    return withNames(reordered(entry.reversed), lens.id);
  }

  #compute(state: number): number {
    const { states, scenario } = this.network;
    const { local } = states.all[state]!;
    return remembered(this.#ofLocal, local.id, () => {
      const value = this.#show(scenario.protocol, local.value);
      if (!scenario.protocol.isBuiltIn) {
        states.recheck.add(`view ${this.name}`, (fresh) => {
          if (!same(this.#show(fresh.scenario.protocol, local.value), value)) throw this.#broken(unsteady());
        });
      }
      return this.#values.id(states.shapes.idOf(value), () => ({ value, local: local.value }));
    });
  }

  #show(protocol: Configured, local: Local): unknown {
    const { self, context } = local;
    try {
      if (this.name === 'routes' && local.hasUnshownRoute) throw new ModelError('definition', UNSHOWN_ROUTE);
      const show = viewsOf(protocol)[this.name]!;
      const value = canonical(sealed(() => callRule(show, { self, context, params: protocol.params })) ?? null);
      const problem = shapeProblem(this.name, value);
      if (problem) throw new ModelError('definition', problem);
      if (this.name !== 'blacklist' || protocol.isBuiltIn) return value;
      const program = { ...programOf(this.network.scenario, 0, this.network.size), model: protocol, protocol };
      if (barsAnother(program, local, value as object)) throw new ModelError('definition', UNSHOWN_BAR);
      return value;
    } catch (error) {
      throw this.#broken(error);
    }
  }

  #broken(error: unknown): ModelError {
    const { fault, message, cause } = diagnose(error);
    const { id } = this.network.scenario.protocol.definition;
    return Object.assign(new ModelError(fault, `the view ${this.name} of ${id} is broken: ${message}`), { cause });
  }
}

/** A built-in property would pass over a list in place of a set, or a route with a misnamed field, in silence. */
function shapeProblem(name: string, value: unknown): string | undefined {
  if (name === 'blacklist') {
    const isSet = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (isSet && Object.keys(value).every(isAddress)) return undefined;
    return 'it must be a set of nodes, as `setOf` makes. Keep one in `context.blacklist`, or show one with `view`.';
  }
  const isRoute = (route: Partial<RouteView> | null): boolean =>
    route?.valid === false ||
    (route?.valid === true && isAddress(route.dest) && isAddress(route.next) && typeof route.hops === 'number');
  if (name !== 'routes' || (Array.isArray(value) && value.every(isRoute))) return undefined;
  return 'it must be a list of { dest, next, hops, seq, valid }.';
}
