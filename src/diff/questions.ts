// What a comparison asks: a fixed opening, searches on from each change, and then questions that are drawn at random.
import { forger, type Question, WIDER } from '../audit/questions.js';
import type { Trace } from '../counterexample/format.js';
import { CATALOGUE } from '../load/catalogue.js';
import { loadModel } from '../load/load.js';
import type { ParameterValue } from '../model/parameters.js';
import type { Random } from '../support/random.js';
import { liesOf } from '../verdict/cause.js';

export interface Task {
  readonly question: Question;
  readonly method: 'sample' | 'explore';
  /** In shares of the least. */
  readonly size: number;
}

/** For each script, the values of its choices. */
export type Scripts = Readonly<Record<string, Readonly<Record<string, readonly ParameterValue[]>>>>;

export async function loadScripts(): Promise<Scripts> {
  const ids = Object.keys(CATALOGUE.attacker).filter((id) => id !== 'general');
  const scripts = await Promise.all(ids.map((id) => loadModel('attacker', id)));
  const choices = scripts.map(({ definition: { id, parameters } }) => [
    id,
    Object.fromEntries(
      Object.entries(parameters).flatMap(([name, { readings = [] }]) =>
        readings.length > 1 ? [[name, readings]] : [],
      ),
    ),
  ]);
  return Object.fromEntries(choices);
}

const sampled = (question: Question, size = 1): Task => ({ question, method: 'sample', size });
const explored = (question: Question, size: number): Task => ({ question, method: 'explore', size });

/** Between them they take each wider bound, and each power of an attacker. A comparison is complete once both versions have driven them. */
export const OPENING: readonly Task[] = [
  sampled({ attacker: 'none', packets: 3, losses: 1, linkChanges: 1, initialSeq: [1, 6] }),
  sampled(forger({ budget: 2, fakeSender: true })),
  sampled({ ...forger({ obeys: true, fakeSender: true }), packets: 2 }, 2),
  sampled({ attacker: 'none', ...WIDER.flows[0], rounds: 2, timers: 'eager' }),
  sampled({ attacker: 'classic', set: { improvise: true }, packets: 3 }),
  sampled({ attacker: 'general', set: { budget: 0 }, packets: 3, rounds: 2 }),
  sampled({ ...forger({ fakeSender: true }), rounds: 2, linkChanges: 1 }),
];

/** One type of frame at a time, so that a rare lie gets its turn. */
export const aimedAt = (type: string): Task[] => [
  sampled({ ...forger({ frames: type, obeys: true, fakeSender: true }), packets: 2, linkChanges: 1 }, 2),
];

const plainOf = (scripts: Scripts): Question[] => Object.keys(scripts).map((attacker) => ({ attacker }));

/** Each script with one other choice, and the black hole with a modest bid. */
function variantsOf(scripts: Scripts): Question[] {
  const chosen = Object.entries(scripts).flatMap(([attacker, choices]) =>
    Object.entries(choices).flatMap(([name, values]) =>
      name === 'improvise' ? [] : values.slice(1).map((value) => ({ attacker, set: { [name]: value } })),
    ),
  );
  return [{ attacker: 'classic', set: { boost: 2 } }, ...chosen];
}

/** For when the two are known to differ: each script on each small network, and old frames in a new discovery. */
export const harmTasks = (scripts: Scripts, types: readonly string[]): Task[] => [
  ...[{ attacker: 'none' }, ...plainOf(scripts), ...variantsOf(scripts)].map((question) => explored(question, 3)),
  ...types.map((frames) => explored({ ...forger({ frames }), rounds: 2 }, 2)),
  ...plainOf(scripts).map((question) => explored({ ...question, initialSeq: 2 }, 2)),
  ...variantsOf(scripts).map((question) => explored({ ...question, rounds: 2, packets: 1 }, 2)),
];

/** These take longer. */
export const withSecondFlow = (scripts: Scripts): Task[] =>
  plainOf(scripts).map((question) => explored({ ...question, ...WIDER.flows[0] }, 4));

/** The harm of a change often takes one more lie than the change itself. */
export function onFrom(run: Trace, question: Question): Task[] {
  const types = [...new Set(liesOf(run).map(({ frame }) => frame!.type))];
  if (question.attacker !== 'general' || types.length === 0)
    return [
      explored({ attacker: 'none' }, 3),
      sampled(question, 3),
      ...[{}, ...Object.values(WIDER).map(([wider]) => wider)].map((wider) => sampled({ attacker: 'none', ...wider })),
      explored({ attacker: 'general', set: { budget: 0 } }, 5),
    ];
  const set = { frames: types.join(), fakeSender: run.steps.some(({ as }) => as) };
  const again = run.steps.some(({ kind }) => kind === 'new-round') ? { rounds: 2 } : {};
  return [
    explored({ ...forger(set), ...again }, 3),
    explored({ ...forger({ ...set, obeys: true }), ...again }, 6),
    sampled({ ...forger({ ...set, obeys: true, fakeSender: true }), ...again, packets: 2 }, 4),
    sampled({ ...forger({ budget: 2, fakeSender: true }), ...again }, 5),
  ];
}

export function drawTask(random: Random, scripts: Scripts, types: readonly string[]): Task {
  const often = (chance: number): boolean => random.real() < chance;
  const wider = Object.values(WIDER).flatMap((ways) => (often(0.18) ? [random.pick(ways)] : []));
  const bounds: Partial<Question> = Object.assign({ packets: random.pick([1, 2, 2, 3]) }, ...wider);
  if (often(0.1)) return sampled({ attacker: 'none', ...bounds });
  if (often(0.4)) {
    const attacker = random.pick(Object.keys(scripts));
    const chosen = Object.entries(scripts[attacker]!).flatMap(([name, values]) =>
      often(0.5) ? [[name, random.pick(values)]] : [],
    );
    return sampled({ attacker, set: Object.fromEntries(chosen), ...bounds });
  }
  const [budget, obeys, frames] = [random.pick([1, 1, 2, 2, 3]), often(0.5), often(0.5) ? random.pick(types) : 'any'];
  const question = { ...forger({ budget, obeys, frames, fakeSender: often(0.5) }), ...bounds };
  return sampled({ ...question, attackers: often(0.08) ? 2 : 1 }, 3);
}
