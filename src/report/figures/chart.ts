// A sequence chart, apart from how it is drawn: a lane for each node that takes part, and a row for each step.
import type { Counterexample, Step } from '../../counterexample/format.js';
import { droppersIn } from '../effect-text.js';
import { frameText, timerText } from '../step-text.js';
import { type Layout, shortened } from './geometry.js';
import { type Reception, receptionsOf, roleOf } from './moments.js';

export interface Row {
  readonly number: number;
  readonly step: Step;
  /** Short enough to stand on an arrow. */
  readonly label: string;
  /** The lane of the node that acts, or else the first. */
  readonly lane: number;
  readonly arrows: readonly { readonly lane: number; readonly how: Reception['how'] }[];
  readonly isViolating: boolean;
  readonly repeats: boolean;
}

export interface Chart {
  readonly lanes: readonly string[];
  readonly rows: readonly Row[];
}

function labelOf({ kind, frame, forged, as, tunnel, to, up, packet, timer }: Step): string {
  if (frame) {
    const shown = Object.entries(frame).filter(([name]) => ['packet', 'seq'].includes(name));
    const text = frameText({ type: frame.type, ...Object.fromEntries(shown) }).replace(/ of .*/, '');
    return [forged && 'FORGED', text, as && `as ${as}`, tunnel && '(tunnel)'].filter(Boolean).join(' ');
  }
  if (kind === 'send') return `gets packet ${packet}`;
  if (kind === 'timer') return `timer ${timerText(timer ?? '')}`;
  if (kind === 'link-change') return `link to ${to} ${up ? 'appears' : 'breaks'}`;
  return kind === 'new-round' ? 'new round' : 'moves';
}

/** Lanes come in the order in which the nodes stand in the network's picture. */
export function chartOf(trace: Counterexample, { points }: Layout): Chart {
  const { nodes, steps, cycleStart = Infinity } = trace;
  const receptions = steps.map((step) => receptionsOf(trace, step));
  const active = new Set([...steps, ...receptions.flat()].map(({ node }) => node));
  const x = (node: string): number => points[nodes.indexOf(node)]![0];
  const lanes = nodes.filter((node) => active.has(node) || roleOf(trace, node) !== 'relay').sort((a, b) => x(a) - x(b));
  const rows = steps.map((step, i) => ({
    number: i + 1,
    step,
    label: shortened(
      labelOf(step) +
        droppersIn(step, trace)
          .map((node) => `, dropped by ${node}`)
          .join(''),
      40,
    ),
    lane: Math.max(0, lanes.indexOf(step.node!)),
    arrows: receptions[i]!.map(({ node, how }) => ({ lane: lanes.indexOf(node), how })),
    isViolating: i === steps.length - 1 && !trace.isPlainRun,
    repeats: i >= cycleStart,
  }));
  return { lanes, rows };
}

/** The label with what else sets the row apart. */
export function captionOf({ label, isViolating, repeats }: Row): string {
  return `${label}${repeats ? ' (repeats)' : ''}${isViolating ? ' - VIOLATION' : ''}`;
}
