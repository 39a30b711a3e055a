import { type ChartState, type ChartTransition, innerTransitions, withDescendants } from '../machine/statechart.js';
import { indented } from './words.js';

/** Whatever could be syntax becomes an entity. Mermaid looks for the word "direction" even within a label. */
const label = (text: string): string =>
  text.replace(/[^\p{L}\p{N} _,./()[\]-]|d(?=irection)|\[(?=\[)/giu, (char) => `#${char.codePointAt(0)};`);

function transitionText({ trigger, guard, actions }: ChartTransition): string {
  return label(`${trigger}${guard ? ` [${guard}]` : ''}${actions.length > 0 ? ` / ${actions.join(', ')}` : ''}`);
}

const innerLines = (state: ChartState): string[] => innerTransitions(state).map(transitionText);

export function statechartMermaid(chart: ChartState): string {
  const all = withDescendants(chart);
  // States get names of our own, since theirs may be Mermaid's keywords or repeat at another depth.
  const alias = (id: string): string => `s${all.findIndex((state) => state.id === id)}`;

  function children({ initial, states }: ChartState): string[] {
    if (initial === undefined) return states.flatMap((region, i) => [...(i > 0 ? ['--'] : []), ...declare(region)]);
    return [...states.flatMap(declare), `[*] --> ${alias(initial)}`];
  }
  function declare(state: ChartState): string[] {
    const [id, inner] = [alias(state.id), innerLines(state)];
    const head = `state "${label(state.name)}" as ${id}`;
    if (state.states.length === 0) return [head, ...inner.map((line) => `${id} : ${line}`)];
    const note = inner.length > 0 ? [`note right of ${id}`, ...indented(inner), 'end note'] : [];
    return [`${head} {`, ...indented(children(state)), '}', ...note];
  }

  const arrows = all.flatMap(({ id, transitions }) =>
    transitions.flatMap((each) =>
      each.target ? `${alias(id)} --> ${alias(each.target)} : ${transitionText(each)}` : [],
    ),
  );
  const isMereFrame =
    chart.initial !== undefined &&
    innerLines(chart).length + chart.transitions.length === 0 &&
    !all.some(({ transitions }) => transitions.some(({ target }) => target === chart.id));
  return ['stateDiagram-v2', ...indented([...(isMereFrame ? children(chart) : declare(chart)), ...arrows])].join('\n');
}
