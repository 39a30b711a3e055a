// The choice of a forged frame. A random search or a replay makes it slot by slot, and so never lists the frames.
// An exhaustive search takes it from a menu that has one frame for each distinct effect.

import type { Chooser } from '../../machine/choice-enumerator.js';
import { sealed } from '../../machine/sealing.js';
import { type NodeId, nodeIndex } from '../../model/node-id.js';
import { beat } from '../../support/pulse.js';
import type { Random } from '../../support/random.js';
import { BROADCAST } from '../delivery.js';
import { GUILTY, type NodeStates, type Transmission } from '../node-states.js';
import { Store } from '../sequence-table.js';
import { type Choose, type Option, oneOf, type Show } from './domain.js';
import { Forgeries, Forgery, type FrameTemplate, type Recipe } from './frame-template.js';
import { imitation } from './imitation.js';
import { distinctFrames } from './merge.js';
import type { Receiver } from './probe.js';
import { type CachedRepertoire, leadOf, RepertoireCache } from './repertoire-cache.js';
import { Trees } from './trees.js';

/** The nodes that may get a frame of `sender` for `to`. */
export type Audience = (row: Int32Array, sender: number, to: number) => number[];

interface Menu {
  readonly effective: readonly Forgery[];
  readonly idle: readonly Forgery[];
}

/** Menus are quick to make again from the trees, so they are forgotten when they hold this many frames. */
const MAX_REMEMBERED = 1_000_000;
const WORK_BETWEEN_CHECKS = 256;

export class Forging {
  /** What a forger is told after each frame. */
  readonly event: number;
  readonly #partners: readonly number[][];
  readonly #repertoires: RepertoireCache;
  readonly #trees: Trees;
  #menus = new Store<Menu>();
  readonly #forgeries: Forgeries;
  #remembered = 0;
  #limits: Chooser['limits'];
  #work = 0;
  readonly #onWork = (): void => {
    if (++this.#work % WORK_BETWEEN_CHECKS !== 0) return;
    beat();
    this.#limits?.checkLimits();
  };

  constructor(
    private readonly states: NodeStates,
    /** The attackers that have a repertoire. */
    readonly nodes: readonly number[],
    private readonly audience: Audience,
  ) {
    const { attackers, named } = states.scenario;
    const modelOf = (node: number): unknown => attackers[node - named]?.definition;
    this.event = states.event({ type: 'forged' });
    this.#partners = Array.from({ length: named + attackers.length }, (_, node) =>
      nodes.filter((other) => other !== node && modelOf(other) === modelOf(node)),
    );
    this.#forgeries = new Forgeries(states);
    this.#repertoires = new RepertoireCache(states);
    this.#trees = new Trees(states, () => {
      this.#limits?.countTrial();
      this.#onWork();
    });
  }

  /** What a forger can send now. */
  repertoireOf(row: Int32Array, node: number): CachedRepertoire | null {
    return this.#repertoires.of(row, node, this.#partners[node]!);
  }

  pick(row: Int32Array, node: number, chooser: Chooser): Forgery {
    const cached = this.repertoireOf(row, node)!;
    const { reads, merging, idle } = cached.shortcuts;
    this.#limits = chooser.limits;
    if (chooser.among && (reads || merging || idle) && this.states.reactions.caching !== 'oracle')
      return chooser.among(() => sealed(() => this.#worthTrying(row, node, cached)));
    const choose: Choose = (count) => chooser.choose(count, 'forgery');
    const to = cached.to.pick(choose).value as NodeId | null;
    const template = oneOf(cached.templates, choose);
    const options = template.slots.map((domain) => domain.pick(choose));
    return new Forgery(this.#forgeries, template, to, options);
  }

  /** The picks of a random forgery that borrows from frames of the run, and mostly from `model`. */
  imitate(
    row: Int32Array,
    node: number,
    model: Transmission,
    others: readonly Transmission[],
    random: Random,
  ): number[] {
    const forger = { node, size: row.length - 1, allies: this.nodes };
    return imitation(this.repertoireOf(row, node)!, forger, model, others, random);
  }

  /** The picks that lead to a stored frame. A field that the protocol has gained since then takes each of its options. */
  spell(row: Int32Array, node: number, stored: unknown, show: Show): (readonly number[])[] {
    const { to, as, type, fields } = Object(stored) as Partial<Recipe>;
    const cached = this.repertoireOf(row, node)!;
    const template = cached.templates.find((each) => each.type === type);
    const target = cached.to.spell(to, show);
    if (!template || !target) return [];
    const values = [as, ...Object.keys(template.declaration.fields).map((name) => fields?.[name])];
    return template.slots.reduce(
      (starts, domain, slot) => {
        const ways =
          values[slot] === undefined ? domain.all.map(({ picks }) => picks) : [domain.spell(values[slot], show)];
        return starts.flatMap((start) => ways.flatMap((picks) => (picks ? [[...start, ...picks]] : [])));
      },
      [leadOf(cached, target, template)],
    );
  }

  #worthTrying(row: Int32Array, node: number, cached: CachedRepertoire): Forgery[] {
    const [effective, idle]: [Forgery[], Forgery[]] = [[], []];
    for (const target of cached.to.all) {
      const to = target.value === null ? BROADCAST : nodeIndex(target.value as NodeId);
      const receivers = this.audience(row, node, to).map((other): Receiver => {
        const { program, local } = this.states.all[row[other]!]!;
        return { program, local, overhears: other === to ? undefined : ((target.value as NodeId | null) ?? undefined) };
      });
      for (const template of cached.templates) {
        const menu = this.#menu(cached, target, template, receivers);
        for (const forgery of menu.effective) effective.push(forgery);
        for (const forgery of menu.idle) idle.push(forgery);
      }
    }
    if (!cached.shortcuts.idle) return [...effective, ...idle];
    // An idle frame only spends the budget and marks the forger. One for each new mark is enough, and a step needs an outcome.
    const flags = this.states.flags[row[node]!]!;
    const guilty = idle.find(({ marks }) => marks & GUILTY);
    const kept = [guilty ?? idle[0]].filter(
      (each) => each && (each.marks & ~flags || effective.length === 0),
    ) as Forgery[];
    return effective.concat(kept);
  }

  #menu(cached: CachedRepertoire, target: Option, template: FrameTemplate, receivers: readonly Receiver[]): Menu {
    const lead = leadOf(cached, target.picks, template);
    if (this.#remembered > MAX_REMEMBERED) [this.#menus, this.#remembered] = [new Store(), 0];
    const { keys } = this.#menus;
    for (const word of [template.id, target.id, lead.length, ...lead]) keys.push(word);
    for (const { local } of receivers) keys.push(local.id);
    return this.#menus.remembered(() => {
      const trees = receivers.map((receiver) => this.#trees.of(template, receiver, cached.shortcuts.reads));
      const found = distinctFrames(template, trees, cached.shortcuts.merging, this.#onWork);
      const menu = { effective: [] as Forgery[], idle: [] as Forgery[] };
      for (const { options, isIdle } of found)
        menu[isIdle ? 'idle' : 'effective'].push(this.#forgeries.listed(template, target, options, lead));
      this.#remembered += found.length;
      return menu;
    });
  }
}
