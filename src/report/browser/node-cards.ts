// A card for each node: its state, queue and routing table, with what the step changed.
import type { RouteEntry, Trace } from '../../counterexample/format.js';
import { same } from '../../model/tables.js';
import { type Markup, markup } from '../figures/markup.js';
import { type Moment, type NodeState, roleOf, roleText } from '../figures/moments.js';

/** With more nodes than this, those that a step changes come first. */
const IN_ORDER = 8;
const LISTS = {
  states: 'state',
  queue: 'queue',
  timers: 'timers',
  blacklist: 'blacklist',
  variables: 'defence',
} as const;

/** Both versions of a list in one, each item with what became of it. */
function compared<V>(before: readonly V[], after: readonly V[]): [V, 'gone' | 'kept' | 'new'][] {
  const gone = [...before];
  const present = after.map((item): [V, 'kept' | 'new'] => {
    const at = gone.findLastIndex((other) => same(other, item));
    if (at >= 0) gone.splice(at, 1);
    return [item, at < 0 ? 'new' : 'kept'];
  });
  return [...gone.map((item): [V, 'gone'] => [item, 'gone']), ...present];
}

function list(title: string, before: readonly string[], after: readonly string[]): Markup | false {
  const items = compared(before, after).map(([text, fate]) => markup`<li class="${fate}">${text}</li>`);
  if (items.length === 0 && title !== 'queue') return false;
  return markup`<dt>${title}</dt><dd>${items.length > 0 ? markup`<ul class="${title}">${items}</ul>` : 'empty'}</dd>`;
}

function table(before: readonly RouteEntry[], after: readonly RouteEntry[]): Markup {
  const rows = compared(before, after)
    .sort(([a], [b]) => a.dest.localeCompare(b.dest))
    .map(
      ([{ dest, next, hops, seq, valid }, fate]) =>
        markup`<tr class="${fate}"><td>${dest}</td><td>${next}</td><td>${hops}</td><td>${seq}</td><td>${valid ? 'yes' : 'no'}</td></tr>`,
    );
  if (rows.length === 0) return markup`<dl><dt>routes</dt><dd>none</dd></dl>`;
  return markup`<table><tr><th>route to</th><th>next</th><th>hops</th><th>seq</th><th>valid</th></tr>${rows}</table>`;
}

export function nodeCards(trace: Trace, before: Moment, after: Moment): Markup {
  const changeOf = (node: string) => after.step.changes?.find((change) => change.node === node);
  const card = (node: string): Markup => {
    const [was, is] = [before, after].map(({ nodes }) => nodes.get(node)) as [NodeState, NodeState];
    const [role, change] = [roleOf(trace, node), changeOf(node)];
    const refusal = after.step.refusals?.find((each) => each.node === node);
    const lists = (Object.keys(LISTS) as (keyof typeof LISTS)[]).map((key) => list(LISTS[key], was[key], is[key]));
    return markup`<article class="panel card ${role} ${change && 'changed'}">
<h3><b>${node}</b> <span>${roleText(trace, node)}</span> ${change && markup`<em>changed</em>`}</h3>
<dl>${lists}${refusal && list('guards', [], refusal.guards)}${change?.notes && list('data', [], change.notes)}</dl>${role !== 'attacker' && table(was.routes, is.routes)}</article>`;
  };
  const rank = (node: string): number => (trace.nodes.length > IN_ORDER && changeOf(node) ? 0 : 1);
  return markup`${trace.nodes.toSorted((a, b) => rank(a) - rank(b)).map(card)}`;
}
