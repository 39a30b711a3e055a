// What keeps a saturation finite. A run is covered until it passes a cap, so each cap that cuts one is part of the verdict.

import type { Local } from '../machine/reaction.js';
import type { Field, Frame, FrameDeclaration } from '../model/fields.js';
import { isAddress } from '../model/node-id.js';
import { isToken, packetsIn } from '../model/tokens.js';
import { framesOf } from '../network/programs.js';
import { hasForger, type Scenario } from '../network/scenario.js';

export type Cap = 'hops' | 'numbers' | 'relays' | 'entries' | 'forgeries';

/** What `general` may forge: plain requests and replies, plain frames of any type, or anything. */
export const [DISCOVERY, PLAIN, ANY] = [0, 1, 2];

export const PLAIN_FORGERIES =
  "In a plain forgery no proof is copied whole, and the attacker tries out the protocol's rules only as a node that has just started.";

/** How many far numbers may be counted on from, such as a script's bid. */
const MAX_FAR_NUMBERS = 1;

const isCounter = ({ kind }: Field): boolean => kind === 'seq' || kind === 'id' || kind === 'number';

/** Paths and buffers have their own limits. */
const isHistory = (list: readonly unknown[]): boolean => !list.every(isAddress) && packetsIn(list).length === 0;

/** Thrown when the caps have widened, since steps that they have cut may now be allowed. */
export class Widened extends Error {}

export class Caps {
  /** The most hops that a frame may count. A path has one relay fewer. */
  readonly hops: number;
  /** How far a number may be from one of `anchors`. */
  readonly numbers: number;
  /** How many relays a node's state or a frame may name, beside the node itself. */
  readonly relays: number;
  /** How many entries a list in a node's state may have, unless they are names or packets. */
  readonly entries: number;
  readonly forgeries: number;
  readonly anchors: number[];
  /** Those that have cut a run. */
  readonly reached = new Set<Cap>();
  readonly #frames: Readonly<Record<string, FrameDeclaration>>;
  /** The names of the fields that hold numbers. */
  readonly #counters: ReadonlySet<string>;
  #farNumbers = 0;

  /** They widen with `rung`, from 1. Without `nodes` they are for any number. */
  constructor(scenario: Scenario, rung: number, nodes?: number) {
    const level = hasForger(scenario) ? Math.max(rung - 1, 1) : rung;
    this.#frames = framesOf(scenario.protocol).frames;
    this.hops = nodes === undefined ? level + 1 : Math.max(nodes - 1, level + 1);
    this.numbers = level;
    this.forgeries = Math.min(rung - 1, ANY);
    this.entries = level;
    this.relays = nodes ?? level + 1;
    const fields = Object.values(this.#frames).flatMap(({ fields }) => Object.entries(fields));
    this.#counters = new Set(fields.flatMap(([name, field]) => (isCounter(field) && !field.tried ? name : [])));
    const usual = fields.flatMap(([, { kind, usual }]) =>
      kind === 'number' && typeof usual === 'number' ? usual : [],
    );
    this.anchors = [...new Set([0, ...usual])];
  }

  /** Enough names for a node, the relays that it knows, and those of one frame. */
  get pool(): number {
    return 2 * (this.relays + 1);
  }

  /** Whether the cap allows that much. It notes if not. */
  allows(cap: Cap, amount: number): boolean {
    if (amount > this[cap]) this.reached.add(cap);
    return amount <= this[cap];
  }

  allowsNumber(number: number): boolean {
    return this.allows('numbers', this.#distanceOf(number));
  }

  /** Which cap a field's value passes, if any. */
  passedBy(field: Field, value: unknown): Cap | undefined {
    if (!this.#numbersIn(field, value).every((number) => this.allowsNumber(number))) return 'numbers';
    if (field.item && Array.isArray(value))
      return value.map((entry) => this.passedBy(field.item!, entry)).find(Boolean);
    if (field.kind === 'path' && Array.isArray(value))
      return this.allows('hops', value.length + 1) ? undefined : 'hops';
    return field.kind === 'hops' && typeof value === 'number' && !this.allows('hops', value) ? 'hops' : undefined;
  }

  /** Which cap a frame passes, if any. With `mayWiden`, the first far number becomes an anchor. */
  passedByFrame(frame: Frame, mayWiden = false): Cap | undefined {
    const fields = Object.entries(this.#frames[frame.type]!.fields);
    if (mayWiden) this.#widenFor(fields.flatMap(([name, field]) => this.#numbersIn(field, frame[name])));
    const passed = fields.map(([name, field]) => this.passedBy(field, frame[name]));
    return passed.includes('numbers') ? 'numbers' : passed.find(Boolean);
  }

  /** A node may count on with no frame to show it, so the cap on a field also holds for a variable of its name. */
  allowsState({ context, inner }: Local): boolean {
    const allows = (value: unknown, name: string): boolean => {
      if (typeof value === 'number') return !this.#counters.has(name) || this.allowsNumber(value);
      if (typeof value !== 'object' || value === null || isToken(value)) return true;
      // A frame that it keeps was within the caps when it came.
      if ('type' in value && Object.hasOwn(this.#frames, String(value.type))) return true;
      if (Array.isArray(value) && isHistory(value) && !this.allows('entries', value.length)) return false;
      return Object.entries(value).every(([key, part]) => allows(part, key));
    };
    return allows(context, '') && allows(inner?.context, '');
  }

  #widenFor(numbers: readonly number[]): void {
    const far = numbers.find((number) => this.#distanceOf(number) > 2 * this.numbers + 2);
    if (far === undefined || this.#farNumbers++ >= MAX_FAR_NUMBERS) return;
    this.anchors.push(far);
    throw new Widened();
  }

  #distanceOf(number: number): number {
    return Math.min(...this.anchors.map((anchor) => Math.abs(number - anchor)));
  }

  #numbersIn(field: Field, value: unknown): number[] {
    if (value === undefined || value === null || field.tried?.includes(value as never)) return [];
    if (field.item) return Array.isArray(value) ? value.flatMap((entry) => this.#numbersIn(field.item!, entry)) : [];
    if (field.kind === 'seqTable') return Object.values(value).filter((each) => typeof each === 'number');
    return isCounter(field) && typeof value === 'number' ? [value] : [];
  }

  /** Those that were reached, each as a clause. */
  get clauses(): string[] {
    const [zero, ...others] = this.anchors;
    const range =
      others.length === 0 ? `at most ${this.numbers}` : `within ${this.numbers} of ${zero} or ${others.join(' or ')}`;
    const texts: Record<Cap, string> = {
      hops: `frames count at most ${this.hops} hops`,
      numbers: `the numbers that frames carry are ${range}`,
      relays: `no node or frame names over ${this.relays} other relays`,
      entries: `no list that a node keeps is longer than ${this.entries}`,
      forgeries: `the attacker forges only plain ${this.forgeries === DISCOVERY ? 'requests and replies' : 'frames'}`,
    };
    return (Object.keys(texts) as Cap[]).filter((cap) => this.reached.has(cap)).map((cap) => texts[cap]);
  }
}
