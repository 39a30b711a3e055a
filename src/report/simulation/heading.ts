// What a simulation asked, in sentences. A setting that is swept is left to the tables.
import type { SimulationReport, SimulationResult } from '../../simulate/report.js';
import type { Spell } from '../../topology/ns2/traffic.js';
import { counted, settingTexts, wrapped } from '../words.js';

const LISTED_SEEDS = 5;

/** The attacker, with the parameters that were set for it. */
export function attackerText({ attacker, set, point }: SimulationResult): string {
  const fixed = Object.fromEntries(Object.entries(set).filter(([name]) => !(name in point)));
  const own = settingTexts(fixed).flatMap((setting) => /^attacker\.(.*)/.exec(setting)?.[1] ?? []);
  return own.length > 0 ? `${attacker} (${own.join(' ')})` : attacker;
}

/** A parameter whose value differs between the rows is shown with its model. */
function parameterTexts({ results, swept }: SimulationReport): string[] {
  const texts = results.flatMap(({ protocol, attacker, parameters }) =>
    Object.entries(parameters).flatMap(([name, value]) => {
      if (swept.includes(name) || swept.includes(`protocol.${name}`)) return [];
      const differs = results.some((other) => (other.parameters[name] ?? value) !== value);
      return `${name}=${value}${differs ? ` (${name.startsWith('attacker.') ? attacker : protocol})` : ''}`;
    }),
  );
  return [...new Set(texts)];
}

const spellsText = (spells: readonly Spell[]): string =>
  spells.map(({ start, stop }) => `from ${start}${stop === null ? '' : ` to ${stop}`} s`).join(' and ') || 'never';

/** The rows with fewer attackers have the first of these. */
function attackersText({ results, swept }: SimulationReport): string[] {
  const smallest = results.filter(({ nodes }) => nodes === results[0]!.nodes);
  const { runs, spells, attackers, point } = smallest.reduce((a, b) => (b.attackers > a.attackers ? b : a));
  if (attackers === 0) return [];
  const isTimed = spells && !swept.some((name) => /^attacker\.(?:start|stop)Time$/.test(name));
  const lists = runs.map(({ malicious }) =>
    malicious.map((name, i) => (isTimed ? `${name} ${spellsText(spells[i]!)}` : name)).join(', '),
  );
  const bySeed = lists.slice(0, LISTED_SEEDS).map((list, i) => `${list} (seed ${runs[i]!.seed})`);
  const where = ['nodes', 'flows', 'destinations'].flatMap((name) =>
    name in point ? ` with ${name}=${point[name]}` : [],
  );
  const more = lists.length > LISTED_SEEDS ? '; the JSON has the rest' : '';
  return [`Attacking nodes${where.join('')}: ${new Set(lists).size === 1 ? lists[0] : bySeed.join('; ') + more}.`];
}

/** The first line says what the network is. */
export function headingOf(report: SimulationReport): string[] {
  const { settings, swept, results } = report;
  const { preset, seed, seeds, movement, topology, traffic, destinations, radio, ns3, propagation } = settings;
  const known = { ...results[0]!, ...settings, area: settings.area?.join(' x ') };
  const shown = (name: keyof typeof known, unit = ''): string =>
    (swept.includes(name) ? `[${name}]` : known[name]) + unit;
  const count = (name: 'nodes' | 'flows' | 'destinations'): string =>
    swept.includes(name) ? `[${name}] ${name}` : counted(known[name]!, name.slice(0, -1));
  const range = `with a range of ${shown('range', ' m')}`;
  const waypoint = `in ${shown('area', ' m')} by random waypoint, at up to ${shown('speed', ' m/s')}, pausing ${shown('pause', ' s')}, ${range}`;
  const moving = movement === undefined ? waypoint : `that move as in ${movement}, ${range}`;
  const kind = {
    shared: 'one shared channel',
    'ns-3': `802.11b of ns-${ns3 ?? 3}${topology === undefined ? `, ${propagation} propagation` : ''}`,
    ideal: 'ideal, with no collisions',
  }[radio];
  const loss = settings.loss > 0 || swept.includes('loss') ? `, loss ${shown('loss')}` : '';
  const load = traffic ? `from ${traffic}` : `of ${shown('rate')} packets/s, ${shown('packetSize')} bytes each`;
  const parameters = parameterTexts(report);
  return [
    `${count('nodes')} ${topology === undefined ? moving : `with the fixed links of ${topology}`}`,
    `Runs: ${shown('duration', ' s')}, ${seeds > 1 ? `seeds ${seed} to ${seed + seeds - 1}` : `seed ${seed}`}${preset ? `, preset ${preset}` : ''}.`,
    `Traffic: ${count('flows')}${destinations ? ` to ${count('destinations')}` : ''} ${load}.`,
    `Radio: ${kind}, ${shown('bitrate', ' Mbit/s')}, jitter ${shown('jitter', ' ms')}, queues of ${shown('queue')}${loss}.`,
    `Signatures: ${shown('signMs', ' ms')} to make, ${shown('verifyMs', ' ms')} to check.`,
    ...attackersText(report),
    ...(parameters.length > 0 ? wrapped(['Parameters:', ...parameters], '') : []),
    ...new Set(results.flatMap((each) => each.assumptions.map((text) => `Assumes for ${each.protocol}: ${text}`))),
  ];
}
