// The sentences and tables of a comparison, which its text, its Markdown and its page have in common.
import type { Counterexample } from '../counterexample/format.js';
import type { DiffReport, Harm } from '../verdict/diff-report.js';
import { effectTexts } from './effect-text.js';
import { stepText } from './step-text.js';
import { sizeText } from './trace-text.js';
import { counted, digits, listed } from './words.js';

/** One change or attack, with its run on each version. */
export interface Exhibit {
  readonly title: string;
  readonly summary: string;
  readonly old: Counterexample;
  readonly new: Counterexample;
}

export interface Section {
  readonly heading: string;
  readonly exhibits: readonly Exhibit[];
}

export function headline({ changes, opened, closed, complete, undecided }: DiffReport): string {
  const ending = undecided.length > 0 ? 'an attack may be opened' : 'the search was cut short';
  if (changes.length + opened.length + closed.length + undecided.length === 0)
    return complete ? 'no change was found' : `undecided, since ${ending}`;
  const verdict =
    opened.length > 0
      ? `${counted(opened.length, 'attack')} opened`
      : complete
        ? 'no opened attack was found'
        : `undecided, since ${ending}`;
  return [verdict, ...(closed.length > 0 ? [`${closed.length} closed`] : []), counted(changes.length, 'change')].join(
    '; ',
  );
}

export const effortText = ({ searches, randomRuns, seconds, seed, complete }: DiffReport): string =>
  `${counted(searches, 'search', 'searches')} with ${digits(randomRuns)} random runs in ${Math.round(seconds)} s, seed ${seed}. A search that finds nothing is no proof.${complete ? '' : ' To get further, raise --time or --searches.'}`;

export function sectionsOf({ opened, undecided, changes, closed }: DiffReport): Section[] {
  const ofHarm =
    (isNew: boolean) =>
    ({ property, summary, counterexample, otherRun }: Harm): Exhibit => ({
      title: `${property}: ${sizeText(counterexample)}`,
      summary,
      old: isNew ? otherRun : counterexample,
      new: isNew ? counterexample : otherRun,
    });
  const sections = [
    { heading: 'Opened: the new one falls where the old one holds', exhibits: opened.map(ofHarm(true)) },
    {
      heading: 'Undecided: the new one falls, and the search of the old one did not end',
      exhibits: undecided.map(ofHarm(true)),
    },
    {
      heading: 'Changes',
      exhibits: changes.map(({ rule, summary, run, oldRun }) => ({
        title: rule ?? 'no named rule',
        summary,
        old: oldRun,
        new: run,
      })),
    },
    { heading: 'Closed: the old one falls where the new one holds', exhibits: closed.map(ofHarm(false)) },
  ];
  return sections.filter(({ exhibits }) => exhibits.length > 0);
}

export function networkText({ new: { links, attackers, flows } }: Exhibit): string {
  const roles = [
    ...flows.map(([source, dest]) => `${source} sends to ${dest}`),
    ...attackers.map(({ node, id }) => `${node} is the attacker ${id}`),
  ];
  return `Links ${links.map((link) => link.join('-')).join(', ')}. ${listed(roles)}.`;
}

/** First the steps that both take, with one cell each. From the step at which they part, a cell for the old and one for the new. */
export function sideBySide(exhibit: Exhibit): string[][] {
  const [old, now] = [exhibit.old, exhibit.new].map((run): Told => {
    const effects = effectTexts(run);
    const lines = run.steps.map((step, i) => {
      const head = `${i + 1}. ${stepText(step)}`;
      return { head, whole: effects[i + 1]!.length > 0 ? `${head} => ${effects[i + 1]!.join('; ')}` : head };
    });
    return { lines, end: run.isPlainRun ? [] : [`Violated: ${run.reason}`] };
  }) as [Told, Told];
  const differing = now.lines.findIndex(({ head }, i) => head !== old.lines[i]?.head);
  const common = differing < 0 ? now.lines.length : differing;
  // What a node does with a frame shows in the step before the first that differs, or earlier.
  const refused = exhibit.new.steps.findIndex(
    ({ forged }, i) => forged && i < common && now.lines[i]!.whole !== old.lines[i]!.whole,
  );
  const shared = Math.max(0, refused < 0 ? common - 1 : refused);
  const [left, right] = [old, now].map(({ lines, end }) => [
    ...lines.slice(shared).map(({ whole }) => whole),
    ...end,
  ]) as [string[], string[]];
  const rows = Array.from({ length: Math.max(left.length, right.length) }, (_, i) => [left[i] ?? '', right[i] ?? '']);
  return [...now.lines.slice(0, shared).map(({ head }) => [head]), ...rows];
}

interface Told {
  readonly lines: readonly { readonly head: string; readonly whole: string }[];
  readonly end: readonly string[];
}
