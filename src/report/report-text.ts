import type { Counterexample } from '../counterexample/format.js';
import { same } from '../model/tables.js';
import type { Caveat, FuzzRecord, ProofScope, Report, Result } from '../verdict/result.js';
import { readingsText } from './readings-text.js';
import { counterexampleText, sizeText } from './trace-text.js';
import { againstAttacker, columns, counted, digits, indented, listed, prose, settingTexts, wrapped } from './words.js';

export function boundsText({ bounds }: Pick<Result, 'bounds'>): string {
  const { flows, packets, losses, linkChanges, ticks, routes = [] } = bounds;
  const { tolerate, roles = {} } = bounds;
  return [
    `${counted(packets, 'packet')} ${flows.map(([source, dest]) => `from ${source} to ${dest}`).join(' and ')}`,
    ...(tolerate === undefined ? [] : [`${tolerate} tolerated`]),
    ...(packets > 1 ? [`${bounds.sends} sends`] : []),
    counted(bounds.rounds, 'round'),
    `${bounds.timers} timers`,
    ...(ticks === undefined ? [] : [`up to ${counted(ticks, 'tick')} of the slowest periodic timer`]),
    losses > 0 ? `up to ${counted(losses, 'loss', 'losses')}` : 'no loss',
    linkChanges > 0 ? `up to ${counted(linkChanges, 'link change')}` : 'no link change',
    bounds.schedule === 'any' ? 'any order of frames' : 'attackers transmit first',
    `first sequence number ${[...new Set(bounds.initialSeq)].join(' to ')}`,
    ...(routes.length > 0 ? [counted(routes.length, 'preloaded route')] : []),
    ...Object.entries(roles).map(([role, count]) => `${counted(count, 'node')} as ${role}`),
  ].join(', ');
}

export function coveredText({ covered, bounds }: Result): string {
  if (bounds.topology !== undefined)
    return `on this network${covered.topologies === 1 ? '' : `, in ${counted(covered.topologies, 'placement')} of the roles`}`;
  if (covered.nodes === undefined) return 'on no size in full';
  // From 13 nodes on, the count has more digits than a number holds.
  if (!Number.isSafeInteger(covered.topologies))
    return `on all topologies up to ${covered.nodes} nodes, about ${covered.topologies.toPrecision(3)}`;
  return `on all ${counted(covered.topologies, 'topology', 'topologies')} up to ${covered.nodes} nodes`;
}

function fuzzSummary({ counterexample, reason }: Result, { runs, found }: FuzzRecord): string {
  if (!counterexample || !found) return reason ?? '';
  return `${sizeText(counterexample)}; found in run ${digits(runs)}, on ${counted(found.nodes, 'node')} in ${counted(found.steps, 'step')}`;
}

/** The caps stand beside the size, so that neither is quoted without the other. */
export function proofText({ nodes, caps }: ProofScope): string {
  return `on ${nodes === undefined ? 'any number of' : `up to ${nodes}`} nodes, as long as ${listed(caps)}`;
}

function summary(result: Result): string {
  const { verdict, counterexample, reason, states } = result;
  if (result.fuzz) return fuzzSummary(result, result.fuzz);
  if (counterexample) return sizeText(counterexample);
  if (result.proof) return verdict === 'holds' ? proofText(result.proof) : (reason ?? '');
  if (verdict === 'holds') return `${coveredText(result)} (${counted(states, 'state')})`;
  if (verdict !== 'inconclusive') return reason ?? '';
  const cleared = result.covered.topologies > 0 ? [`no violation ${coveredText(result)}`] : [];
  if (result.narrowerProofs)
    cleared.push(
      `no violation by a narrower attacker up to ${Math.max(...result.narrowerProofs.map(({ nodes }) => nodes))} nodes`,
    );
  return `${reason}; ${cleared.join('; ') || 'no network was searched in full'}${states > 0 ? ` (${counted(states, 'state')})` : ''}`;
}

/** For the searches that a limit has stopped. */
function unfinishedLines(results: readonly Result[]): string[] {
  const texts = results.map(({ narrowerProofs = [] }) =>
    narrowerProofs
      .map(
        ({ nodes, set }) =>
          `  up to ${nodes} nodes, with ${settingTexts(set)
            .map((each) => `--set ${each}`)
            .join(' ')}`,
      )
      .join('\n'),
  );
  const proofs = [...new Set(texts.filter(Boolean))].flatMap((text) => {
    const properties = results.filter((_, i) => texts[i] === text).map(({ property }) => property);
    return ['', `These narrower attackers cannot violate ${listed(properties)}:`, text];
  });
  const advice = results.find((result) => result.advice)?.advice;
  return [...proofs, ...(advice ? ['', ...prose(advice)] : [])];
}

function title(results: readonly Result[]): string {
  const { protocol, attacker, bounds, fuzz } = results[0]!;
  const networks = fuzz ? 'random networks of' : 'every network up to';
  const count = attacker !== 'none' && bounds.attackers > 1 ? ` (${bounds.attackers} nodes)` : '';
  if (results.some(({ proof }) => proof))
    return `${protocol} ${againstAttacker(attacker)}${count}, under any loss, mobility and timing`;
  return `${protocol} ${againstAttacker(attacker)}${count}, on ${bounds.topology ?? `${networks} ${bounds.nodes} nodes`}`;
}

/** Each verdict with the kinds of its caveats, and then what those say. */
function verdictLines(results: readonly Result[]): string[] {
  const but = ({ caveats = [] }: Result): string =>
    caveats.length > 0 ? `; see the caveat below: ${caveats.map(({ kind }) => kind).join(', ')}` : '';
  const caveats = results.flatMap(({ caveats = [] }) => caveats.filter(({ kind }) => kind !== 'untested'));
  // Each property is fragile in a way of its own.
  const isFirst = ({ kind }: Caveat, i: number): boolean => caveats.findIndex((other) => other.kind === kind) === i;
  const distinct = caveats.filter((caveat, i) => caveat.kind === 'fragile' || isFirst(caveat, i));
  return [
    ...columns(results.map((result) => [result.property, result.verdict, summary(result) + but(result)])),
    ...distinct.flatMap(({ kind, message, command }) => ['', ...prose(`${kind}: ${message}`), `  ${command}`]),
  ];
}

/** For the properties that allow for losses, if the first does not, and the other way round. */
export function otherBoundsLines(results: readonly Result[]): string[] {
  const isTolerant = ({ bounds }: Result): boolean => bounds.tolerate !== undefined;
  const others = results.filter((result) => isTolerant(result) !== isTolerant(results[0]!));
  const ids = [...new Set(others.map(({ property }) => property))];
  const text = (result: Result): string => boundsText({ bounds: { ...result.bounds, roles: undefined } });
  return others.length > 0 ? [`For ${ids.join(', ')}: ${text(others[0]!)}.`] : [];
}

function worstLossLines(result: Result): string[] {
  const { worstLoss, verdict, attacker, bounds } = result;
  if (!worstLoss || verdict === 'vacuous' || verdict === 'not-applicable') return [];
  const { lost, packets, command } = worstLoss;
  const takes = attacker === 'none' ? 'a flow loses' : `${attacker} takes`;
  const where = bounds.topology === undefined ? `On every network of up to ${bounds.nodes} nodes` : 'On this network';
  const seen = `${lost} of ${counted(packets, 'packet')}`;
  const texts = {
    holds: `${where} that has an honest path, ${takes} ${lost > 0 ? `at most ${lost}` : 'none'} of ${bounds.packets} packets.${lost > 0 ? ` The loss did not grow after ${seen}, and more than ${bounds.packets} were not tried:` : ''}`,
    violated: `The loss did not stop growing: ${takes} ${seen}, and more were not tried.`,
    inconclusive: `The worst loss is not known${lost > 0 ? `, but ${takes} ${seen}:` : '.'}`,
  };
  return ['', ...prose(texts[verdict]), ...(command && verdict !== 'violated' ? [`  ${command}`] : [])];
}

function settingLines(results: readonly Result[], verbose: boolean): string[] {
  const [first] = results as [Result];
  const { parameters, changed, attackerLimits = [] } = first;
  // The caps of a proof stand in its verdict.
  const isCap = (line: string): boolean => results.some(({ proof }) => proof?.caps.some((cap) => line.includes(cap)));
  const stating = results.some(({ proof }) => proof) ? results.filter(({ proof }) => proof) : results;
  const assumptions = [...new Set(stating.flatMap((result) => result.assumptions))].filter((line) => !isCap(line));
  const settings = Object.entries(parameters)
    .filter(([name]) => verbose || !changed || changed.includes(name))
    .map(([name, value]) => `${name}=${value}`);
  const clearsSome = results.some(({ verdict }) => verdict !== 'violated' && verdict !== 'not-applicable');
  const bearing = assumptions.filter((each) => verbose || clearsSome || !attackerLimits.includes(each));
  return [
    ...(results.some(({ proof }) => proof) ? [] : [`Bounds: ${boundsText(first)}.`, ...otherBoundsLines(results)]),
    ...(settings.length > 0 ? wrapped(['Parameters:', ...settings], '') : []),
    ...bearing.map((assumption) => `Assumes: ${assumption}`),
  ];
}

function untestedLines(results: readonly Result[], verbose: boolean): string[] {
  const caveat = results.flatMap(({ caveats = [] }) => caveats).find(({ kind }) => kind === 'untested');
  const neverTaken = verbose ? results.find(({ neverTaken }) => neverTaken?.length)?.neverTaken : undefined;
  const heading = 'Transitions that no run took, and that this check says nothing about:';
  return [
    ...(caveat ? ['', ...prose(`untested: ${caveat.message}`)] : []),
    ...(neverTaken ? ['', heading, ...indented(wrapped(neverTaken, ';'))] : []),
  ];
}

function eachLines({ results, topologies = [] }: Report): string[] {
  const ids = results.map(({ property }) => property);
  const counts = (results.find(({ sizes }) => sizes)?.sizes ?? []).map(({ nodes, topologies }, i) => [
    ...[nodes, topologies].map(digits),
    ...results.map(({ sizes }) => (sizes ? digits(sizes[i]!.violating) : '-')),
  ]);
  return [
    ...columns([['topology', ...ids], ...topologies.map(({ links, verdicts }) => [links, ...verdicts])]),
    '',
    'Violating topologies:',
    ...columns([['nodes', 'topologies', ...ids], ...counts], [...Array(ids.length + 2).keys()]),
  ];
}

/** Two attacks are one if they forge the same frames on the same network. */
function gist({ links, steps }: Counterexample): unknown {
  const forged = steps.filter(({ forged }) => forged).map(({ node, as, to, frame }) => ({ node, as, to, frame }));
  return [links, forged.length > 0 ? forged : steps];
}

function traceBlock(result: Result, earlier: readonly Result[], verbose: boolean): string[] {
  const { counterexample, property, failsWithSilentAttacker } = result;
  if (!counterexample) return [];
  const keyOf = (each: Counterexample): unknown => (verbose ? [each.links, each.steps] : gist(each));
  const twin = earlier.find(({ counterexample: other }) => other && same(keyOf(other), keyOf(counterexample)));
  const what = same(twin?.counterexample?.steps, counterexample.steps) ? 'run' : 'attack';
  const [title, ...body] = (
    twin
      ? `The ${what} that violates ${twin.property} violates ${property} too.\n  ${counterexample.reason}`
      : counterexampleText(counterexample, { verbose })
  ).split('\n');
  const aside = failsWithSilentAttacker
    ? ['  The attacker is not to blame: this network fails with a silent one too.']
    : [];
  return ['', title!, ...aside, ...body];
}

function readingLines(results: readonly Result[]): string[] {
  const lines = results.flatMap((result) =>
    result.readings ? prose(`${result.property}: ${readingsText(result)}`) : [],
  );
  return lines.length > 0 ? ['', 'Under other readings of the source, one at a time:', ...indented(lines)] : [];
}

/** The report of one protocol and attacker. `verbose` adds every parameter, assumption and transition that no run took. */
export function reportText(report: Report, options: { readonly verbose?: boolean } = {}): string {
  const { results, notes, topologies } = report;
  const verbose = options?.verbose === true;
  if (results.length === 0) return notes.join('\n');
  const attackLines = ({ kind, counterexample }: Caveat): string[] => {
    const heading = kind === 'fragile' ? 'Under a wider bound:' : 'With attacker.improvise=true:';
    return counterexample ? ['', heading, counterexampleText(counterexample)] : [];
  };
  return [
    title(results),
    '',
    ...verdictLines(results),
    ...unfinishedLines(results),
    ...results.flatMap(worstLossLines),
    ...readingLines(results),
    ...results.flatMap((result, i) => traceBlock(result, results.slice(0, i), verbose)),
    ...(verbose ? results.flatMap(({ caveats = [] }) => caveats.flatMap(attackLines)) : []),
    ...(topologies ? ['', ...eachLines(report)] : []),
    '',
    ...settingLines(results, verbose),
    ...notes,
    ...untestedLines(results, verbose),
  ].join('\n');
}
