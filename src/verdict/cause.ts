// What a violation comes down to: which lies it takes, what else it needs, and who can do it.
import type { Step, Trace } from '../counterexample/format.js';
import { type FrameDeclarations, roleOf } from '../model/fields.js';
import { same } from '../model/tables.js';
import type { Bounds } from '../network/scenario.js';

/** The attackers of the ladder, weakest first. */
export const LEVELS = ['none', 'classic', 'one-lie', 'own-frames', 'replay', 'dropper', 'pair'] as const;
export type LevelId = (typeof LEVELS)[number];

/** The bounds that a run may need widened, each by the name of its option. */
export const WIDENED = ['flows', 'losses', 'linkChanges', 'rounds', 'timers', 'initialSeq'] as const;
export type Widened = (typeof WIDENED)[number];

export const CONDITIONS = ['pair', 'false-name', ...WIDENED] as const;
export const VERBS = ['forge', 'alter', 'resend', 'tunnel'] as const;

export interface Deed {
  /** To `alter` a frame is to keep a signature, proof or secret of an honest one, and change the rest. */
  readonly verb: (typeof VERBS)[number];
  /** `request`, `reply`, `error`, `data`, or the type of a frame of the defence's own. */
  readonly frame: string;
  /** For a forged reply. */
  readonly to?: 'source' | 'relay';
}

export interface Cause {
  readonly property: string;
  readonly deeds: readonly Deed[];
  /** Beyond one attacker under its own name on a calm network. */
  readonly conditions: readonly (typeof CONDITIONS)[number][];
  /** Set if it needs another implementation than the one that is audited. */
  readonly implementation?: string;
  /** Each level whose attacker can do it. */
  readonly levels: readonly LevelId[];
}

/** As much of a counterexample as its cause depends on. */
export type Run = Pick<Trace, 'flows' | 'attackers' | 'start' | 'steps'> & {
  readonly property: { readonly id: string };
  readonly bounds: Bounds;
};

const STANDARD_FRAMES = ['request', 'reply', 'error', 'data'];
export const TOKENS = ['signature', 'proof', 'secret'];

export const liesOf = ({ steps }: Pick<Run, 'steps'>): Step[] => steps.filter(({ forged, tunnel }) => forged || tunnel);
/** Whether an attacker sends a frame as an honest node would. */
export const attackerRelays = ({ steps, attackers }: Run): boolean =>
  steps.some(({ node, frame, forged }) => frame && !forged && attackers.some((each) => each.node === node));
const isOwnFrame = ({ frame }: Deed): boolean => !STANDARD_FRAMES.includes(frame);

function deedOf({ steps, flows }: Run, lie: Step, frames: FrameDeclarations): Deed {
  const { type } = lie.frame!;
  const role = frames[type] ? roleOf(frames[type]) : 'other';
  const frame = role === 'other' ? type : role;
  const heard = steps.slice(0, steps.indexOf(lie)).filter((step) => !step.forged && step.frame?.type === type);
  if (heard.some((step) => same(step.frame, lie.frame))) return { verb: 'resend', frame };
  const kept = Object.entries(frames[type]?.fields ?? {}).filter(
    ([name, { kind }]) => TOKENS.includes(kind) && !same(lie.frame![name] ?? [], []),
  );
  if (heard.some((step) => kept.some(([name]) => same(step.frame![name], lie.frame![name]))))
    return { verb: 'alter', frame };
  if (role !== 'reply') return { verb: 'forge', frame };
  return { verb: 'forge', frame, to: flows.some(([source]) => lie.heardBy?.includes(source)) ? 'source' : 'relay' };
}

function conditionsOf(run: Run): Cause['conditions'] {
  const { attackers, start, steps, bounds } = run;
  const has = (test: (step: Step) => unknown): boolean => steps.some(test);
  const acts = ({ node }: { node: string }): boolean =>
    has((step) => step.node === node || step.changes?.some((change) => change.node === node && change.notes));
  const flows = new Set(steps.flatMap(({ kind, node, to }) => (kind === 'send' ? `${node} ${to}` : [])));
  const needs = {
    pair: attackers.filter(acts).length > 1,
    'false-name': has(({ as }) => as),
    flows: flows.size > 1,
    losses: has(({ missedBy }) => missedBy),
    linkChanges: has(({ kind }) => kind === 'link-change'),
    rounds: has(({ kind }) => kind === 'new-round'),
    timers: bounds.timers === 'eager' && has(({ kind }) => kind === 'timer'),
    initialSeq: start.numbers?.some(({ seq }) => seq > 1),
  };
  return CONDITIONS.filter((condition) => needs[condition]);
}

/** The papers' black hole is still that if it fills in the fields that the defence has added, but not if it accuses a node. */
const isClassic = ({ id, file, parameters: { boost = 100, hops = 0 } = {} }: Run['attackers'][number]): boolean =>
  id === 'classic' && file === undefined && boost === 100 && hops === 0;

function levelsOf(
  run: Run,
  frames: FrameDeclarations,
  deeds: readonly Deed[],
  conditions: Cause['conditions'],
): LevelId[] {
  if (run.attackers.length === 0) return ['none'];
  if (run.attackers.length > 1) return ['pair'];
  const lies = liesOf(run).length;
  const isStale = conditions.includes('rounds') && deeds.some(({ verb }) => verb === 'resend');
  const isOwnWord = lies > 0 && !isStale && !conditions.includes('false-name');
  const can = {
    none: false,
    classic: isClassic(run.attackers[0]!) && !liesOf(run).some(({ frame }) => frames[frame!.type]?.means?.accuses),
    'one-lie': isOwnWord && lies === 1 && ['request', 'reply'].includes(deeds[0]!.frame),
    'own-frames': isOwnWord,
    replay: lies > 0,
    dropper: lies === 0,
    pair: true,
  };
  return LEVELS.filter((level) => can[level]);
}

export function causeOf(run: Run, frames: FrameDeclarations): Cause {
  const lies = liesOf(run);
  const all: Deed[] = lies.some(({ tunnel }) => tunnel)
    ? [{ verb: 'tunnel', frame: 'request' }]
    : lies.map((lie) => deedOf(run, lie, frames));
  const deeds = all.filter((deed, i) => all.findIndex((other) => same(other, deed)) === i);
  const conditions = conditionsOf(run);
  return { property: run.property.id, deeds, conditions, levels: levelsOf(run, frames, deeds, conditions) };
}

export const isSubset = <V>(some: readonly V[], all: readonly V[]): boolean =>
  some.every((each) => all.some((other) => same(each, other)));

/** Whether `simple` does the same harm with no more than `other` takes, and by as weak an attacker. */
export function covers(simple: Cause, other: Cause): boolean {
  if (simple.property !== other.property || !isSubset(simple.conditions, other.conditions)) return false;
  if (![undefined, other.implementation].includes(simple.implementation)) return false;
  if (simple.deeds.length === 0 && other.deeds.length > 0) return false;
  // A defence that asks for a second opinion has failed in a new way if that is a lie too.
  const colludes = ({ conditions, deeds }: Cause): boolean => conditions.includes('pair') && deeds.some(isOwnFrame);
  if (colludes(other) && !colludes(simple) && simple.deeds.length < other.deeds.length) return false;
  return isSubset(simple.deeds, other.deeds) && isSubset(other.levels, simple.levels);
}
