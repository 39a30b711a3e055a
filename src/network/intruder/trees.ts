// What the frames of a template do to one receiver, found without running it on each of them.
//
// A reaction is a function of what it reads, so one run stands for every frame and every state that agrees with it on
// that. The runs form a decision tree, which serves all later templates and states too.

import { remembered } from '../../support/maps.js';
import type { NodeStates } from '../node-states.js';
import { type Option, tooMany } from './domain.js';
import type { FrameTemplate } from './frame-template.js';
import { IDLE, Probe, type Receiver } from './probe.js';

/** An effect, or a slot and what follows for the id of each option. An option that is missing is idle. */
export type Tree = number | { readonly slot: number; readonly next: ReadonlyMap<number, Tree> };

/** The options taken so far. */
export type Partly = (Option | undefined)[];

/** A point in the runs so far. Its inputs are the slots, then the receiver's whole state, then the fields of its context. */
interface Fork {
  readonly input: number;
  readonly next: Map<number, Fork | number>;
  /** Its last tree, a mask of the inputs that were read for that, and an id of what each input was then. */
  tree: Tree;
  mask: number;
  inputs: readonly number[] | undefined;
}

interface Portrait {
  /** Stands for all of a node that a run reads unwatched, and for which fields its context has. */
  readonly charts: number;
  readonly fields: readonly string[];
  readonly inputs: readonly number[];
}

/** For one receiver in one state and one type of frame. */
const MAX_RUNS = 300_000;
const bitOf = (input: number): number => 1 << Math.min(input, 31);

export class Trees {
  readonly #probe: Probe;
  readonly #roots = new Map<string, Fork['next']>();
  readonly #portraits = new Map<number, Portrait>();

  constructor(
    private readonly states: NodeStates,
    private readonly onRun: () => void,
  ) {
    this.#probe = new Probe(states);
  }

  /** It runs the receiver's code, so the caller seals it. */
  of(template: FrameTemplate, receiver: Receiver, watchesReads: boolean): Tree {
    const { charts, fields, inputs: state } = this.#portraitOf(receiver);
    const { slots } = template;
    const inputs = [...slots.map(({ id }) => id), ...state];
    const taken: Partly = [];
    let [mask, runs] = [0, 0];

    /** Runs the receiver, with the first option for each further slot that it reads. Returns that one branch. */
    const extend = (above: readonly number[]): Fork | number => {
      if (++runs > MAX_RUNS) throw tooMany(`${template.type} frames`);
      this.onRun();
      const further: number[] = [];
      const note = (input: number): void => {
        if (!above.includes(input) && !further.includes(input)) further.push(input);
      };
      const slot = (input: number): Option => {
        note(input);
        return taken[input] ?? slots[input]!.first;
      };
      const state = (field?: string): void => note(slots.length + 1 + fields.indexOf(field!));
      const effect = this.#probe.effect(template, receiver, { slot, state }, watchesReads);
      this.#probe.sample(template, receiver, (input) => taken[input] ?? slots[input]!.first);
      return further.reduceRight<Fork | number>((rest, input) => {
        const next = new Map([[slots[input]?.first.id ?? inputs[input]!, rest]]);
        return { input, next, tree: IDLE, mask: 0, inputs: undefined };
      }, effect);
    };

    const path: number[] = [];
    const walk = (parent: Fork['next'], id: number, depth: number): Tree => {
      let fork = parent.get(id);
      if (fork === undefined) {
        fork = extend(path.slice(0, depth));
        parent.set(id, fork);
      }
      if (typeof fork === 'number') return fork;
      if (!isCurrent(fork, inputs)) {
        const { input } = fork;
        const outer = mask;
        mask = bitOf(input);
        path[depth] = input;
        fork.tree = input < slots.length ? branch(fork, depth + 1) : walk(fork.next, inputs[input]!, depth + 1);
        [fork.mask, fork.inputs, mask] = [mask, inputs, outer];
      }
      mask |= fork.mask;
      return fork.tree;
    };
    const branch = ({ input: slot, next: known }: Fork, depth: number): Tree => {
      let next: Map<number, Tree> | undefined;
      for (const option of slots[slot]!.all) {
        taken[slot] = option;
        const tree = walk(known, option.id, depth);
        if (tree === IDLE) continue;
        next ??= new Map();
        next.set(option.id, tree);
      }
      taken[slot] = undefined;
      return next ? { slot, next } : IDLE;
    };

    const key = `${template.forger} ${template.type} ${receiver.overhears}`;
    const roots = remembered(this.#roots, key, () => new Map());
    return walk(roots, charts, 0);
  }

  #portraitOf({ program, local }: Receiver): Portrait {
    return remembered(this.#portraits, local.id, () => {
      const id = (value: unknown): number => this.states.shapes.idOf(value);
      const { self, charts, context, inner, custody } = local.value;
      const fields = Object.keys(context);
      const inputs = [local.id, ...fields.map((field) => id(context[field]))];
      const unwatched = [program, self, charts, fields, inner === undefined, custody === undefined];
      return { charts: id(unwatched), fields, inputs };
    });
  }
}

function isCurrent({ mask, inputs: then }: Fork, now: readonly number[]): boolean {
  if (!then) return false;
  for (let input = 0; input < now.length; input++) if (then[input] !== now[input] && mask & bitOf(input)) return false;
  return true;
}
