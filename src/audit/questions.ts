// The table of an audit's questions. It follows from the ladder, the claims, the catalogue and the protocol's own frames.
import { CATALOGUE } from '../load/catalogue.js';
import type { Claim } from '../model/claims.js';
import type { Configured } from '../model/definition.js';
import { framesUnder, roleOf } from '../model/fields.js';
import { same } from '../model/tables.js';
import { WIDENED_TEXTS } from '../report/cause-text.js';
import { LEVEL_TEXTS } from '../report/ladder-text.js';
import { isSubset, LEVELS, type LevelId, WIDENED, type Widened } from '../verdict/cause.js';

/** With no `properties`, it asks for all that the audit judges by. */
export type Question = Partial<Omit<Claim, 'says'>> & { readonly attacker: string };

export interface Row {
  /** What it asks, in words. No other row has it, and it seeds the row's random runs. */
  readonly title: string;
  readonly question: Question;
  /** `prove` and `explore` are exhaustive, and only the first gives a proof. `sample` makes random runs. */
  readonly method: 'prove' | 'explore' | 'sample';
  /** The level and the claims whose verdicts wait for it. */
  readonly level?: LevelId;
  readonly claims?: readonly number[];
  readonly isOfBase?: boolean;
  /** It asks another row's question under a wider bound. */
  readonly isWidened?: boolean;
  readonly implementation?: string;
  /** An audit is complete once it has asked these. */
  readonly isCore?: boolean;
}

/** The parameter whose presets an audit tries. */
export const IMPLEMENTATION = 'implementation';

const ONE_LIE = { budget: 1, about: 'flows', pathLength: 2, obeys: false, fakeSender: false };
export const forger = (set: Question['set']): Question => ({
  attacker: 'general',
  packets: 1,
  set: { ...ONE_LIE, ...set },
});

/** What is proved of each level. Attacks on a level also come from other rows. */
const RUNGS: Readonly<Record<LevelId, Question>> = {
  none: { attacker: 'none' },
  classic: { attacker: 'classic' },
  'one-lie': forger({ otherFrames: false }),
  'own-frames': forger({}),
  replay: forger({ fakeSender: true }),
  dropper: { attacker: 'general', set: { budget: 0 } },
  pair: { ...forger({}), attackers: 2 },
};

/** They can do all that one lie can, so a base that falls to that need not be asked again. */
export const ABOVE_ONE_LIE: readonly LevelId[] = ['own-frames', 'replay', 'pair'];

const secondFlow = (source: string, dest: string): Partial<Question> => ({
  flows: [
    ['S', 'D'],
    [source, dest],
  ],
  packets: 1,
});

/** The ways to widen each bound by one. */
export const WIDER: Readonly<Record<Widened, readonly Partial<Question>[]>> = {
  flows: [secondFlow('A', 'D'), secondFlow('S', 'B'), secondFlow('D', 'S')],
  losses: [{ losses: 1 }],
  linkChanges: [{ linkChanges: 1 }],
  rounds: [{ rounds: 2, packets: 1 }],
  timers: [{ timers: 'eager', packets: 1 }],
  initialSeq: [{ initialSeq: [2, 6] }, { initialSeq: 1000 }],
};

export const isForger = ({ attacker }: Question): boolean => attacker === 'general';

export const combinesLies = (question: Question): boolean =>
  isForger(question) && Number(question.set?.budget ?? 2) * (question.attackers ?? 1) > 1;

/** The row under each wider bound that its question leaves open. `most` limits the ways for one bound. */
function widened(row: Row, most?: number): Row[] {
  return WIDENED.filter((bound) => row.question[bound] === undefined).flatMap((bound) =>
    WIDER[bound].slice(0, most).map((wider, i) => ({
      ...row,
      title: `${row.title}, with ${WIDENED_TEXTS[bound]}${i > 0 ? ` (${i + 1})` : ''}`,
      question: { ...row.question, ...wider },
      isWidened: true,
    })),
  );
}

/** A proof, and the searches that might show it to be a narrow one. */
function proofRows(row: Omit<Row, 'method'>): Row[] {
  const proof: Row = { ...row, method: 'prove', isCore: true };
  const random: Row = { ...proof, title: `${row.title}, at random`, method: 'sample' };
  if (!isForger(row.question)) return [proof, random, ...widened({ ...proof, method: 'explore' })];
  if (!row.claims?.length) return [proof];
  // Against a forger, a second packet takes twenty times the states. So the proof leaves that to the random runs.
  const short = { packets: 1, ...row.question };
  const mute: Row = {
    ...random,
    title: `${random.title}, by a node that relays nothing`,
    question: { ...short, set: { ...short.set, obeys: false } },
  };
  return [{ ...proof, question: short }, mute, random, ...widened(random, 1)];
}

const AIMED_FIRST = ['other', 'reply', 'request', 'error', 'data'];

/** One type of frame at a time, so that an easy lie does not hide a harder one. */
function aimedRows({ definition, params }: Configured): Row[] {
  const frames = Object.entries(framesUnder(definition.frames, params))
    .map(([type, declaration]) => ({ type, role: roleOf(declaration) }))
    .sort((a, b) => AIMED_FIRST.indexOf(a.role) - AIMED_FIRST.indexOf(b.role));
  const replies = frames.flatMap(({ type, role }) => (role === 'reply' ? type : []));
  const all = frames.map(({ type }) => type);
  const own = frames.flatMap(({ type, role }) => (role === 'other' ? type : []));
  const one = (how: string, method: Row['method'], set: Question['set'], bounds?: Partial<Question>): Row[] =>
    all.map((type) => ({
      title: `one forged ${type} ${how}`,
      method,
      question: { ...forger({ frames: type, ...set }), ...bounds },
    }));
  // The second lie prepares a reply, or backs it up.
  const two = (how: string, types: readonly string[], set: Question['set'], attackers: number): Row[] =>
    types.map((type) => ({
      title: `a forged ${type} and a reply ${how}`,
      method: 'sample',
      question: { ...forger({ frames: [...new Set([type, ...replies])].join(), ...set }), attackers },
    }));
  return [
    ...one('in its own name', 'explore', {}),
    ...one('under any name', 'explore', { fakeSender: true }),
    ...one('in either of two discoveries', 'explore', {}, { rounds: 2 }),
    ...one('by a relay', 'explore', { obeys: true }),
    ...two('by a pair', own, {}, 2),
    ...two('by one node', all, { budget: 2, fakeSender: true }, 1),
    ...one('by a relay, at random', 'sample', { obeys: true, fakeSender: true }, { packets: 2 }),
    ...one('by a relay, under any name', 'explore', { obeys: true, fakeSender: true }),
  ];
}

function broadRows(): Row[] {
  const sampled = (title: string, question: Question): Row => ({ title, question, method: 'sample' });
  const relay = sampled('a relay with one lie', forger({ obeys: true, fakeSender: true }));
  return [
    // A forged request starts a flood, which takes most of the states.
    { title: 'three lies that are no requests', question: forger({ budget: 3, requests: false }), method: 'explore' },
    sampled('one lie under any name', forger({ fakeSender: true })),
    ...[2, 4].flatMap((budget) => [
      sampled(`${budget} lies`, forger({ budget })),
      sampled(`${budget} lies by a relay`, { ...forger({ budget, obeys: true, fakeSender: true }), packets: 2 }),
    ]),
    sampled('lies about any node', { attacker: 'general' }),
    ...widened(sampled('one lie', forger({})), 1),
    ...widened(relay, 1),
    sampled('a pair of relays that lie', { attacker: 'general', attackers: 2, set: { about: 'flows' } }),
  ];
}

export function otherImplementations({ definition, params }: Configured): string[] {
  return Object.keys(definition.parameters[IMPLEMENTATION]?.presets ?? {}).filter(
    (name) => name !== params[IMPLEMENTATION],
  );
}

function implementationRows(protocol: Configured): Row[] {
  return otherImplementations(protocol).flatMap((implementation): Row[] => {
    const under = (title: string, question: Question, method: Row['method']): Row => ({
      title: `${title}, under ${implementation}`,
      question,
      method,
      implementation,
    });
    return [
      under('no attacker', RUNGS.none, 'prove'),
      under('classic', RUNGS.classic, 'prove'),
      under('two lies', forger({ budget: 2, obeys: true, fakeSender: true }), 'sample'),
    ];
  });
}

/** The core comes first, and in it the quick searches: with no attacker, with a script, and then with a forger. */
export function tableOf(
  protocol: Configured,
  claims: readonly Claim[],
  usual: readonly string[],
  hasBase: boolean,
): Row[] {
  const questions = claims.map(({ says: _, ...question }): Question => ({ attacker: 'classic', ...question }));
  // A claim that a level asks anyway needs no searches of its own.
  const isAskedAt = (level: LevelId, { properties = [], ...rest }: Question): boolean =>
    same(rest, RUNGS[level]) && isSubset(properties, usual);
  const ladder = LEVELS.flatMap((level): Row[] => {
    const rung = { title: `the level of ${LEVEL_TEXTS[level].name}`, question: RUNGS[level], level };
    const ofBase: Row = { ...rung, title: `${rung.title}, of the base`, method: 'prove', isOfBase: true, isCore: true };
    const claims = questions.flatMap((question, i) => (isAskedAt(level, question) ? i : []));
    return [...proofRows({ ...rung, claims }), ...(hasBase && !ABOVE_ONE_LIE.includes(level) ? [ofBase] : [])];
  });
  const claimed = questions.flatMap((question, i) =>
    LEVELS.some((level) => isAskedAt(level, question))
      ? []
      : proofRows({ title: `claim ${i + 1}`, question, claims: [i] }),
  );
  const scripts = Object.keys(CATALOGUE.attacker)
    .filter((attacker) => attacker !== 'general')
    .map(
      (attacker): Row => ({ title: `the script ${attacker}`, question: { attacker }, method: 'explore', isCore: true }),
    );
  const rankOf = (row: Row): number =>
    row.isCore ? 2 * Number(isForger(row.question)) + Number(row.isWidened === true) : 4;
  return [
    ladder[0]!,
    ...scripts,
    ...ladder.slice(1),
    ...claimed,
    ...aimedRows(protocol),
    ...broadRows(),
    ...implementationRows(protocol),
  ].sort((a, b) => rankOf(a) - rankOf(b));
}
