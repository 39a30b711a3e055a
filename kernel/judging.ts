// Which states the properties need to see. Most steps change nothing that they read.
import {
  ACTED,
  EDGES,
  FLAGS,
  GRAPHS,
  HAS_DATA,
  IS_VACUOUS,
  JUDGES_ALL,
  JUDGES_LATER,
  JUDGES_VIEWS,
  NEEDS_CYCLE,
  PARENT,
  REACHED,
  ROW,
  VIEW,
  WATCH,
} from '../src/search/lazy/layout';
import { judge } from './host';
import { attackers, everyone, progressOf } from './network';
import { field, lateField } from './node-states';
import { get, set, setBits } from './words';

const POINTS_TO = memory.data(128, 16);

export function watches(bits: i32): bool {
  return (get(WATCH, 0) & bits) !== 0;
}

/** Whether data has moved and an attacker has acted, without which a run tests nothing. */
function isTesting(): bool {
  let marks = attackers === 0 ? ACTED : 0;
  for (let rest = attackers; rest !== 0; rest &= rest - 1) marks |= field(get(ROW, ctz(rest)), FLAGS);
  const happened = get(progressOf(ROW), HAS_DATA) | (marks & ACTED ? 2 : 0);
  setBits(REACHED, 0, happened);
  return happened === 3;
}

function looksDifferent(nodes: i32): bool {
  for (let rest = nodes & ~attackers; rest !== 0; rest &= rest - 1)
    if (lateField(get(ROW, ctz(rest)), VIEW) !== lateField(get(PARENT, ctz(rest)), VIEW)) return true;
  return false;
}

/** Judges `ROW`, in which these nodes have changed, or all with a link. Says whether a check is left for later. */
export function judgeChange(nodes: i32, hasLinkChanged: bool): bool {
  const changed = hasLinkChanged ? -1 : nodes;
  if (watches(JUDGES_ALL) || (watches(IS_VACUOUS) && isTesting())) return judge(changed);
  if (!watches(JUDGES_VIEWS | JUDGES_LATER) || !(hasLinkChanged || looksDifferent(nodes))) return false;
  return watches(JUDGES_VIEWS) ? judge(changed) : true;
}

/** Takes away the nodes that point to none of those left, for as long as there are any. */
function hasCycle(row: usize, graph: i32): bool {
  let left = 0;
  for (let rest = everyone & ~attackers; rest !== 0; rest &= rest - 1) {
    const edges = field(get(row, ctz(rest)), EDGES + graph);
    set(POINTS_TO, ctz(rest), edges);
    left |= i32(edges !== 0) << ctz(rest);
  }
  for (let before = 0; left !== before; ) {
    before = left;
    for (let rest = left; rest !== 0; rest &= rest - 1)
      if (!(get(POINTS_TO, ctz(rest)) & left)) left &= ~(rest & -rest);
  }
  return left !== 0;
}

/** Whether the checks that were left for later can fail on this row. */
export function mayFail(row: usize): bool {
  if (!watches(NEEDS_CYCLE)) return true;
  // The edges come with the view.
  for (let rest = everyone & ~attackers; rest !== 0; rest &= rest - 1) lateField(get(row, ctz(rest)), VIEW);
  for (let graph = 0; graph < GRAPHS; graph++) if (hasCycle(row, graph)) return true;
  return false;
}
