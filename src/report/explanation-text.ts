import type { Explanation, ModelExplanation, PropertyExplanation } from './explanation.js';
import { fenced } from './markdown.js';
import { columns, indented, prose, wrapped } from './words.js';

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...indented(lines)] : [];

function parameterLines({ parameters }: ModelExplanation): string[] {
  return parameters.flatMap(({ name, default: value, takes, help, literal, simulate }) => [
    `${name}=${value}  (${takes})`,
    ...indented(prose(help), '    '),
    ...(literal ? [`    reading=literal: ${literal.value} (${literal.section})`] : []),
    ...(simulate === undefined ? [] : [`    in a simulation: ${simulate}`]),
  ]);
}

function frameLines({ frames }: ModelExplanation): string[] {
  return columns(
    frames.map(({ type, role, answer, fields }) => [
      type,
      answer ? `${role}, answered by ${answer}` : role,
      fields.map(({ name, kind, optional }) => `${name}${optional ? '?' : ''}: ${kind}`).join(', '),
    ]),
  );
}

function modelLines(model: ModelExplanation): string[] {
  const { kind, base, source, claim, rules, assumptions, traits, nodes = 1, charts } = model;
  const listRules = (list: ModelExplanation['guards']): string[] =>
    columns(list.map(({ name, overridden, description = '' }) => [overridden ? `${name}*` : name, description]));
  return [
    `${kind === 'protocol' ? 'A protocol' : 'An attacker'}${nodes > 1 ? ` of ${nodes} nodes` : ''}${base ? ` that builds on ${base}` : ''}.`,
    ...(traits.length > 0 ? [`It declares: ${traits.join(', ')}.`] : []),
    ...section('Source', source ? prose(source) : []),
    ...section('Claim', claim ? prose(claim) : []),
    ...section(
      'Rules',
      rules.flatMap((rule, i) => prose(rule).map((line, k) => (k > 0 ? '' : `${i + 1}.`).padEnd(4) + line)),
    ),
    ...section('Assumptions', assumptions.flatMap(prose)),
    ...section(
      'Honest roles, for --role NAME=COUNT',
      model.roles.map(({ name, count, relays }) => `${name}=${count}${relays ? '' : ', which does not relay'}`),
    ),
    ...section('Frames', frameLines(model)),
    ...section('Context', wrapped(model.context, ',')),
    ...section('Events', wrapped(model.events, ',')),
    ...section(
      'Guards, which provide() can override (* marks one that it has changed; the text is about the original)',
      listRules(model.guards),
    ),
    ...section('Actions, likewise', listRules(model.actions)),
    ...section(`Parameters, for --set ${kind === 'attacker' ? 'attacker.' : ''}key=value`, parameterLines(model)),
    ...charts.flatMap(({ name, owner, per, mermaid }) => [
      '',
      `Statechart ${name}, from ${owner}${per ? `, with one instance for each key (named by ${per.join(', ')})` : ''}`,
      fenced(mermaid, 'mermaid'),
    ]),
  ];
}

const WHEN: Record<PropertyExplanation['checks'][number], string> = {
  onHandOver: 'whenever an honest node hands data to an attacker',
  eachNode: 'for each honest node in every state',
  always: 'in every state',
  atEnd: 'in final states, and on runs that never end',
};

const NEEDS: Readonly<Record<string, string>> = {
  attacker: 'an attacker',
  'honest-role': 'a node with an honest role',
};

function propertyLines({ needs, hasPremise, checks }: PropertyExplanation): string[] {
  const wanted = needs.map((need) => NEEDS[need] ?? `the protocol's view "${need}"`);
  return [
    `A property, checked ${checks.map((check) => WHEN[check]).join('; and ')}.`,
    ...(wanted.length > 0 ? [`It needs ${wanted.join(' and ')}, and is otherwise not-applicable.`] : []),
    ...(hasPremise ? ['It has a premise: if no run meets that, the verdict is vacuous.'] : []),
  ];
}

export function explanationText(explanation: Explanation): string {
  const { id, summary } = explanation;
  const body = explanation.kind === 'property' ? propertyLines(explanation) : modelLines(explanation);
  return [summary ? `${id}: ${summary}` : id, ...body].join('\n');
}
