// A search trusts its cache, so before any proof the cached answers are asked for again: of freshly loaded models, and in
// another order. State that a model keeps outside its context then shows, however it was filled during the search.
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { variantOf } from '../model/variants.js';
import { remembered } from '../support/maps.js';
import type { Scenario } from './scenario.js';

export interface Fresh {
  readonly scenario: Scenario;
  readonly property: Property | undefined;
}

/** Asks again, and throws if the answer differs. `rank` counts those of its group that were asked again before it. */
export type Repetition = (fresh: Fresh, rank: number) => void;

interface Group {
  readonly property: Property | undefined;
  waiting: Repetition[];
  done: number;
}

/** A model that is slow to load is loaded afresh only until this time is spent. */
const LOADING_MS = 2000;

async function reloaded(scenario: Scenario): Promise<Scenario> {
  const copies = new Map<Configured, Configured>();
  for (const model of new Set([scenario.protocol, ...scenario.attackers]))
    copies.set(model, model.reload ? { ...model, definition: variantOf(await model.reload(), model.params) } : model);
  const attackers = scenario.attackers.map((model) => copies.get(model)!);
  return { ...scenario, protocol: copies.get(scenario.protocol)!, attackers };
}

export class Recheck {
  readonly #groups = new Map<string, Group>();
  #loadingMs = 0;

  constructor(private readonly scenario: Scenario) {}

  /** Answers of one group are alike, such as those to one event that took the same transitions. */
  add(name: string, repetition: Repetition, property?: Property): void {
    remembered(this.#groups, name, () => ({ property, waiting: [], done: 0 })).waiting.push(repetition);
  }

  /** Repeats what has been added since the last call. Each new group starts on models that have answered nothing yet. */
  async run(): Promise<void> {
    const { protocol, attackers } = this.scenario;
    const properties = [...this.#groups.values()].map(({ property }) => property);
    const latest = new Map<Property | undefined, Fresh>();
    for (const group of [...this.#groups.values()].reverse()) {
      const { property, waiting } = group;
      if (waiting.length === 0) continue;
      const needsOwn = group.done === 0 && this.#loadingMs < LOADING_MS;
      if (needsOwn || !latest.has(property)) latest.set(property, await this.#load(property));
      group.waiting = [];
      for (const repeat of waiting.reverse()) repeat(latest.get(property)!, group.done++);
    }
    for (const each of new Set([protocol, ...attackers, ...properties])) each?.checkOutsideState?.();
  }

  async #load(property: Property | undefined): Promise<Fresh> {
    const started = performance.now();
    const scenario = property ? this.scenario : await reloaded(this.scenario);
    const fresh = { scenario, property: (await property?.reload?.()) ?? property };
    this.#loadingMs += performance.now() - started;
    return fresh;
  }
}
