// Which search an audit makes next: a fixed opening of small exhaustive ones, and then random ones between wider proofs.

import { STANDARD_PROPERTIES } from '../load/catalogue.js';
import { Random } from '../support/random.js';
import type { Hint } from '../verdict/untested.js';
import type { Probe } from './probe.js';
import {
  drawQuestion,
  narrowed,
  ONE_LIE,
  PROVABLE,
  propertiesFor,
  type Question,
  SCRIPTS,
  secondFlow,
  VARIANTS,
  WIDER,
} from './questions.js';

export interface PlannedProbe extends Probe {
  readonly question: Question;
  readonly isOpening?: boolean;
}

const SMALL = 4;
const LARGEST_PROOF = 8;
/** Of the random searches. */
const CLAIMS_SHARE = 0.25;
const COLLUSION_SHARE = 0.1;
const ONE_LIE_SHARE = 0.15;

export class AuditPlan {
  readonly #random: Random;
  readonly #opening: PlannedProbe[];
  /** How many searches of the defence itself the opening has. */
  readonly openingSize: number;
  /** Proofs to widen by one node, and random searches that have just found something new. */
  readonly #proofs: PlannedProbe[] = [];
  readonly #hardProofs: PlannedProbe[] = [];
  readonly #promising: Question[] = [];
  /** How often a property has given nothing new against one kind of attacker. */
  readonly #repeats = new Map<string, number>();
  #proofSeconds = 0;
  #randomSeconds = 0;

  /** `seconds` is the time of the whole audit, and `properties` are the protocol's usual ones. */
  constructor(
    seed: number,
    private readonly seconds: number,
    private readonly properties: readonly string[],
    /** Those with bounds of their own, which only the scripts are tried against. */
    tolerant: readonly string[],
    /** Frames beside those of routing and data are how nodes vouch for each other. */
    private readonly hasControlFrames: boolean,
  ) {
    this.#random = new Random(seed);
    const script = (attacker: string): Question => ({
      attacker,
      nodes: ['cooperative', 'wormhole'].includes(attacker) ? 5 : SMALL,
    });
    const quick = { budget: 1, about: 'flows', requests: false, obeys: false };
    const onRoute = (fakeSender: boolean): Question => ({ ...narrowed({ fakeSender }), property: ['no-forged-route'] });
    const widened = Object.values(WIDER).flat();
    this.#opening = [
      this.#sampled({ attacker: 'gray-hole' }, [3, 4]),
      this.#sampled({ attacker: 'general', set: quick }, [3]),
      this.#exhaustive(script('low-seq')),
      this.#exhaustive(script('none')),
      this.#exhaustive(script('classic')),
      ...(tolerant.length > 0 ? ['classic', 'gray-hole'] : []).map((id) =>
        this.#exhaustive({ ...script(id), property: tolerant }),
      ),
      this.#sampled({ attacker: 'low-seq', set: { improvise: true } }, [3, 4]),
      ...SCRIPTS.filter((id) => id !== 'low-seq' && id !== 'classic')
        .toReversed()
        .map((id) => this.#exhaustive(script(id))),
      ...SCRIPTS.map((id) => ({ ...this.#exhaustive(script(id)), isOfBase: true })),
      ...widened.map((bound) => this.#exhaustive({ ...script('none'), ...bound })),
      ...VARIANTS.map((question) => this.#exhaustive({ nodes: SMALL, ...question })),
      ...[true, true, false, false].map((isAtSource) => this.#colluding(isAtSource)),
      // On a real route, where it can resend what it overhears further on.
      this.#sampled(onRoute(false), [4, 5]),
      this.#sampled(onRoute(true), [5, 6]),
      ...(this.#claims.length > 0 ? [1, 2, 3] : []).map(() => this.#againstClaims()),
      ...ONE_LIE.map((setting) => this.#oneLie(setting)),
    ];
    this.openingSize = this.#opening.filter(({ isOfBase }) => !isOfBase).length;
    const claimed =
      this.#claims.length > 0
        ? [{ ...narrowed({ requests: true, fakeSender: true, pathLength: 2 }), property: this.#claims }]
        : [];
    this.#hardProofs.push(...[...claimed, ...PROVABLE].map((question) => this.#exhaustive({ ...question, nodes: 3 })));
  }

  next(hints: readonly Hint[]): PlannedProbe {
    const opening = this.#opening.shift();
    if (opening) return { ...opening, isOpening: !opening.isOfBase };
    const proof = 2 * this.#proofSeconds < this.#randomSeconds ? this.#nextProof() : undefined;
    if (!proof && this.#claims.length > 0 && this.#random.real() < CLAIMS_SHARE) return this.#againstClaims();
    if (!proof && this.hasControlFrames && this.#random.real() < COLLUSION_SHARE)
      return this.#colluding(this.#random.real() < 0.4);
    if (!proof && this.#random.real() < ONE_LIE_SHARE) return this.#oneLie(this.#random.pick(ONE_LIE));
    const question = proof ? undefined : (this.#promising.shift() ?? drawQuestion(this.#random, hints));
    const sizes = this.#random.pick(
      [
        [3, 4],
        [3, 4, 5],
        [4, 5],
        [4, 5],
        [5, 6],
        [5, 6, 7],
        [12, 20],
      ].slice(0, question?.attacker === 'general' ? 6 : 7),
    );
    return proof ?? this.#sampled({ ...question!, property: this.#stillWorthAsking(question!) }, sizes);
  }

  get isOpening(): boolean {
    return this.#opening.length > 0;
  }

  /** A random search under one of these implementations. */
  nextUnder(implementations: readonly string[]): PlannedProbe {
    const random = this.#random;
    const changing = { attacker: 'none', linkChanges: 2, ...random.pick([secondFlow('A', 'S'), secondFlow('D', 'A')]) };
    const question =
      random.real() < 0.3
        ? { ...changing, property: ['loop-freedom', 'no-false-accusation'] }
        : drawQuestion(random, []);
    return { ...this.#sampled(question, [4, 5]), implementation: random.pick(implementations) };
  }

  /** `proved` and `stale` name properties: those that held, and those whose violation was nothing new. */
  learn(
    { question, sampling, isOfBase }: PlannedProbe,
    seconds: number,
    outcome: { proved: string[]; stale: string[]; isNews: boolean },
  ): void {
    const { proved, stale, isNews } = outcome;
    if (sampling) this.#randomSeconds += seconds;
    else if (this.#opening.length === 0) this.#proofSeconds += seconds;
    for (const id of stale) this.#repeats.set(keyOf(question, id), (this.#repeats.get(keyOf(question, id)) ?? 0) + 1);
    if (sampling && isNews) this.#promising.push(this.#bolder(question));
    // The next size takes many times as long.
    const isWithinReach = question.nodes! < LARGEST_PROOF && seconds < this.#proofLimit / 3;
    if (sampling || isOfBase || proved.length === 0 || !isWithinReach) return;
    const wider = this.#exhaustive({ ...question, nodes: question.nodes! + 1, property: proved });
    (question.attacker === 'general' ? this.#hardProofs : this.#proofs).push(wider);
  }

  /** Two that collude, with so few options that their two lies often fit together. If they hear only the source, any route through them is false. */
  #colluding(isAtSource: boolean): PlannedProbe {
    const network = isAtSource && this.hasControlFrames ? { topology: 'S-D,S-M1,S-M2' } : {};
    return this.#sampled({ ...narrowed({ obeys: false }), attackers: 2, ...network }, [4, 4]);
  }

  #oneLie({ bound, sizes, isSelective }: (typeof ONE_LIE)[number]): PlannedProbe {
    const question = { ...narrowed({ obeys: false, pathLength: isSelective ? 2 : 1 }), ...bound };
    const property = ['no-forged-route', 'no-capture', 'no-false-accusation', 'loop-freedom'];
    return this.#sampled({ ...question, property }, sizes, isSelective);
  }

  /** The properties that the protocol adds to the standard ones. */
  get #claims(): string[] {
    return this.properties.filter((id) => !STANDARD_PROPERTIES.includes(id));
  }

  /** What a protocol claims for itself deserves searches that no other violation distracts. */
  #againstClaims(): PlannedProbe {
    const random = this.#random;
    const set = {
      budget: random.pick([1, 2, 2, 2, 3]),
      about: 'flows',
      obeys: random.real() < 0.3,
      otherFrames: false,
      requests: random.real() < 0.75,
    };
    return this.#sampled(
      { attacker: 'general', packets: 1, property: this.#claims, set },
      random.pick([
        [4, 4],
        [4, 5],
        [5, 5],
      ]),
      false,
    );
  }

  /** Those against `general` take turns with a few against scripts, which are far quicker. */
  #nextProof(): PlannedProbe | undefined {
    const [first, second] =
      this.#random.real() < 0.4 ? [this.#hardProofs, this.#proofs] : [this.#proofs, this.#hardProofs];
    return first.shift() ?? second.shift();
  }

  get #proofLimit(): number {
    return Math.max(this.seconds / 12, 1);
  }

  #exhaustive(question: Question): PlannedProbe {
    return { question: { ...question, property: propertiesFor(question, this.properties) }, seconds: this.#proofLimit };
  }

  #sampled(question: Question, sizes: readonly number[], isSelective?: boolean): PlannedProbe {
    const random = this.#random;
    const seconds =
      question.attacker === 'general' && sizes.length > 1 ? Math.min(Math.max(this.seconds / 50, 0.3), 6) : 0.3;
    const seed = random.below(2 ** 31);
    const drawn = question.attackers !== 2 && random.real() < 0.3;
    const sampling = { seed, runs: 1e6, sizes, seconds, selectivity: Number(isSelective ?? drawn) };
    return {
      question: { ...question, property: propertiesFor(question, this.properties) },
      sampling,
      seconds: seconds + 1,
    };
  }

  /** A search that reached a new rule may get further with one more lie. */
  #bolder({ property: _, ...question }: Question): Question {
    const budget = question.set?.budget;
    return typeof budget === 'number'
      ? { ...question, set: { ...question.set, budget: Math.min(budget + 1, 4) } }
      : question;
  }

  #stillWorthAsking(question: Question): string[] {
    const chance = (id: string): number => Math.max(0.2, 1 / (1 + (this.#repeats.get(keyOf(question, id)) ?? 0) / 2));
    return this.properties.filter((id) => this.#random.real() < chance(id));
  }
}

function keyOf({ attacker, attackers, set }: Question, property: string): string {
  return [attacker, attackers, set?.fakeSender, set?.obeys, property].join();
}
