// The questions that an audit can ask: attackers and bounds, as fixed lists or drawn at random.
import { CATALOGUE } from '../load/catalogue.js';
import type { ParameterValues } from '../model/parameters.js';
import type { QuestionOptions } from '../options/options.js';
import type { Random } from '../support/random.js';
import type { Hint } from '../verdict/untested.js';

export interface Question extends Omit<QuestionOptions, 'attacker' | 'property' | 'set'> {
  readonly attacker: string;
  readonly property?: readonly string[];
  /** The attacker's parameters. */
  readonly set?: ParameterValues;
}

type Bound = Omit<Question, 'attacker'>;

export const SCRIPTS = Object.keys(CATALOGUE.attacker).filter((id) => id !== 'general');
const FORGERS = ['low-seq', 'classic', 'bait-aware', 'gray-hole', 'spoofer'];
const PAIRS = [
  'classic+max-seq',
  'classic+low-seq',
  'low-seq+slanderer',
  'classic+dropper',
  'dropper+dropper',
  'slanderer+slanderer',
];
export const VARIANTS: readonly Question[] = [
  { attacker: 'replay', rounds: 2, set: { when: 'laterRound' } },
  { attacker: 'replay', rounds: 2, set: { when: 'laterRound', mode: 'copy' } },
  { attacker: 'replay', set: { mode: 'copy' }, nodes: 5 },
  { attacker: 'classic', set: { boost: 2 } },
  { attacker: 'spoofer', set: { fakeSender: true } },
  { attacker: 'slanderer', set: { means: 'lists' } },
  { attacker: 'hop-cheat', set: { cheat: 'zero' } },
  { attacker: 'low-seq', initialSeq: 2 },
  { attacker: 'classic', losses: 1 },
];

export const secondFlow = (source: string, dest: string): Bound => ({
  flows: [
    ['S', 'D'],
    [source, dest],
  ],
  packets: 1,
});

/** The ways to widen the default bounds, each under the name of its option. */
export const WIDER: Readonly<Record<string, readonly Bound[]>> = {
  initialSeq: [{ initialSeq: [2, 6] }, { initialSeq: 1000 }],
  flows: [secondFlow('A', 'D'), secondFlow('S', 'B'), secondFlow('D', 'S'), secondFlow('A', 'B')],
  losses: [{ losses: 1 }],
  rounds: [{ rounds: 2, packets: 1 }],
  linkChanges: [{ linkChanges: 1 }],
  timers: [{ timers: 'eager', packets: 1 }],
};

export const narrowed = (set: ParameterValues): Question => ({
  attacker: 'general',
  packets: 1,
  property: ['no-forged-route', 'delivery', 'no-false-accusation', 'loop-freedom'],
  set: { budget: 1, about: 'flows', requests: false, fakeSender: false, pathLength: 1, ...set },
});

/** Narrower versions of `general` that an exhaustive search can cover: it finds what random runs seldom do, or else gives a proof. */
export const PROVABLE: readonly Question[] = [
  narrowed({ obeys: false, otherFrames: false, pathLength: 2 }),
  narrowed({}),
  narrowed({ obeys: false, budget: 3 }),
  narrowed({ requests: true, fakeSender: true }),
  { attacker: 'general', set: { budget: 0 } },
];

/** One lie and nothing else, under one wider bound or on a longer route. A wider attacker seldom draws the one that fits. */
export const ONE_LIE: readonly { bound: Bound; sizes: number[]; isSelective: boolean }[] = [
  { bound: { rounds: 2 }, sizes: [4, 4], isSelective: false },
  { bound: { timers: 'eager' }, sizes: [3, 3], isSelective: false },
  { bound: { linkChanges: 1 }, sizes: [3, 4], isSelective: false },
  { bound: {}, sizes: [5, 6], isSelective: true },
  { bound: {}, sizes: [6, 7], isSelective: true },
];

/** Where frames may be lost or late, any protocol may lose a packet, and that would hide what the attacker does. */
export function propertiesFor(
  { attacker, property, losses, linkChanges, timers }: Question,
  usual: readonly string[],
): string[] {
  const isLossy = timers === 'eager' || (attacker !== 'none' && (losses || linkChanges));
  return (property ?? usual).filter((id) => !(isLossy && id === 'delivery'));
}

/** `hints` are those of the rules that have not run yet. */
export function drawQuestion(random: Random, hints: readonly Hint[]): Question {
  const bounds = Object.entries(WIDER).flatMap(([option, ways]) =>
    random.real() < (hints.includes(option as Hint) || option === 'rounds' ? 0.15 : 0.06) ? [random.pick(ways)] : [],
  );
  return Object.assign({ packets: random.pick([1, 2]) }, ...bounds, drawAttacker(random));
}

function drawAttacker(random: Random): Question {
  const often = (chance: number): boolean => random.real() < chance;
  if (often(0.12)) return often(0.5) ? random.pick(VARIANTS) : { attacker: random.pick(SCRIPTS) };
  if (often(0.06)) return { attacker: random.pick(PAIRS) };
  if (often(0.1)) return { attacker: random.pick(FORGERS), set: { improvise: true } };
  const set = {
    budget: random.pick([1, 1, 1, 2, 2, 3, 4]),
    fakeSender: often(0.4),
    about: often(0.85) ? 'flows' : 'anything',
    requests: often(0.4),
    obeys: often(0.65),
    namesOthers: often(0.7),
    pathLength: random.pick([1, 2, 3]),
  };
  return { attacker: 'general', attackers: often(0.22) ? 2 : 1, set };
}
