import { chartOf } from '../figures/chart.js';
import { printable } from '../figures/markup.js';
import { momentAt, nextHops, type Role, roleOf, roleText } from '../figures/moments.js';
import { PRINT } from '../figures/shapes.js';
import { frameText, stepText } from '../step-text.js';
import { indented, prose } from '../words.js';
import { type Figure, towardOf } from './figure.js';

/** Mermaid reads HTML, Markdown, maths and directives in labels, so only what is harmless stands as itself. */
const escaped = (text: string): string =>
  printable(text).replace(/[^\p{L}\p{N} .,=()/-]/gu, (char) => `#${char.codePointAt(0)};`);

const BRACKETS: Readonly<Record<Role, readonly [string, string]>> = {
  source: ['[', ']'],
  holder: ['[[', ']]'],
  destination: ['(((', ')))'],
  attacker: ['{{', '}}'],
  relay: ['((', '))'],
};
const ARROWS = { heard: '->>', overheard: '-->>', missed: '-x' };

function network({ counterexample: trace, step }: Figure): string[] {
  const moment = momentAt(trace, step);
  const id = (node: string): string => `n${trace.nodes.indexOf(node)}`;
  const nodes = trace.nodes.map((node) => {
    const role = roleOf(trace, node);
    return `${id(node)}${BRACKETS[role][0]}"${escaped(node)}"${BRACKETS[role][1]}${role === 'attacker' ? ':::attacker' : ''}`;
  });
  const toward = towardOf(trace);
  return [
    ...nodes,
    ...moment.links.map(([a, b]) => `${id(a)} --- ${id(b)}`),
    ...nextHops(moment, toward).map(([a, b]) => `${id(a)} -.->|"to ${escaped(toward)}"| ${id(b)}`),
    `classDef attacker fill:${PRINT.bad},color:white`,
  ];
}

function sequence({ counterexample: trace, layout }: Figure): string[] {
  const { lanes, rows } = chartOf(trace, layout);
  const lines = (text: string): string => prose(text, 40).map(escaped).join('<br/>');
  const participants = lanes.map((node, i) => {
    const role = roleOf(trace, node);
    return `participant n${i} as ${escaped(role === 'relay' ? node : `${node} (${roleText(trace, node)})`)}`;
  });
  const steps = rows.flatMap(({ number, step, label, lane, arrows }) => {
    const claim = step.as === undefined ? '' : ` as ${step.as}`;
    const text = step.frame && `${number}. ${step.forged ? 'FORGED ' : ''}${frameText(step.frame)}${claim}`;
    const drawn =
      text && arrows.length > 0
        ? arrows.map(
            (to, i) => `n${lane}${ARROWS[to.how]}n${to.lane}: ${lines(i === 0 ? text : `${number}. ${label}`)}`,
          )
        : [`Note over n${lane}: ${lines(`${number}. ${stepText(step)}`)}`];
    return [
      ...(number - 1 === trace.cycleStart ? ['loop for ever'] : []),
      ...(step.forged ? ['rect rgba(194, 42, 30, 0.12)', ...indented(drawn), 'end'] : drawn),
    ];
  });
  return [
    ...participants,
    ...steps,
    ...(trace.cycleStart === undefined ? [] : ['end']),
    `Note over n0,n${lanes.length - 1}: ${lines(trace.isPlainRun ? trace.reason : `VIOLATION of ${trace.property.id}. ${trace.reason}`)}`,
  ];
}

/** A file holds one diagram: the sequence chart, unless the network is asked for. */
export function traceMermaid(figure: Figure): string {
  const [kind, lines] =
    figure.only === 'network' ? ['flowchart LR', network(figure)] : ['sequenceDiagram', sequence(figure)];
  return `${[kind, ...indented(lines)].join('\n')}\n`;
}
