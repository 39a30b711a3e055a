// A statechart as Graphviz draws it. What a state does without leaving is listed inside it.
import { type ChartState, type ChartTransition, innerTransitions, withDescendants } from '../../machine/statechart.js';
import { wrapped } from '../words.js';
import { graphviz } from './graphviz.js';
import { type Markup, markup } from './markup.js';

/** In the usual form, `trigger [guard] / actions`, on lines of about this many characters. */
function transitionLabel({ trigger, guard, actions }: ChartTransition, width: number): Markup {
  const effects = actions.map((action, i) => `${i === 0 ? '/ ' : ''}${action}${i < actions.length - 1 ? ',' : ''}`);
  const [first, ...rest] = wrapped([trigger, ...(guard ? [`[${guard}]`] : []), ...effects], '', width);
  const lines = [markup`<b>${trigger}</b>${first!.slice(trigger.length)}`, ...rest.map((line) => `  ${line}`)];
  return markup`${lines.map((line) => markup` ${line} <br align="left"/>`)}`;
}

function box(state: ChartState, title: string): Markup {
  const rows = innerTransitions(state).map(
    (each) => markup`<tr><td align="left">${transitionLabel(each, 84)}</td></tr>`,
  );
  return markup`<<table border="0" cellspacing="0" cellpadding="2"><tr><td><font point-size="13"><b>${title}</b></font></td></tr>${rows.length > 0 && markup`<hr/>`}${rows}</table>>`;
}

export async function statechartSvg(chart: ChartState): Promise<string> {
  const all = withDescendants(chart);
  const alias = (id: string): string => `s${all.findIndex((state) => state.id === id)}`;
  const isTarget = ({ id }: ChartState): boolean =>
    all.some((each) => each.transitions.some(({ target }) => target === id));

  const declare = (state: ChartState): Markup => {
    const { id, name, initial, states, transitions, entry, exit } = state;
    if (states.length === 0) return markup`${alias(id)} [label=${box(state, name)}];`;
    // What a state with children does itself goes in a box beside them.
    const hasOwn = transitions.length + entry.length + exit.length > 0 || isTarget(state) || state !== chart;
    const own = hasOwn && markup`${alias(id)} [style="rounded,dashed", label=${box(state, `anywhere in ${name}`)}];`;
    const start =
      initial !== undefined &&
      markup`i${alias(id)} [shape=point, style=filled, fillcolor=black, width=0.12]; i${alias(id)} -> ${alias(initial)};`;
    const body = markup`${own}${start}${states.map(declare)}`;
    return state === chart ? body : markup`subgraph cluster${alias(id)} {style=rounded; ${body}}`;
  };
  const arrows = all.flatMap(({ id, transitions }) =>
    transitions.map(
      (each) =>
        each.target !== undefined &&
        markup`${alias(id)} -> ${alias(each.target)} [label=<${transitionLabel(each, 28)}>];`,
    ),
  );
  // Graphviz knows the widths of Courier, and other monospaced fonts have the same.
  const dot = markup`digraph {bgcolor=transparent; nodesep=0.45; ranksep=0.35; pad=0.1;
node [shape=box, style=rounded, fontname=Courier, fontsize=10, margin=0.1]; edge [fontname=Courier, fontsize=10, arrowsize=0.7];
${declare(chart)}${arrows}}`;
  // It reads `\N` and the like even in HTML labels.
  const svg = (await graphviz()).renderString(dot.source.replaceAll('\\', '\\\\'), { format: 'svg' });
  return svg.slice(svg.indexOf('<svg')).replace(/<!--.*?-->|<title>.*?<\/title>| (id|font-family)="[^"]*"|\n/gs, '');
}
