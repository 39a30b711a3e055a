import { byNumber } from '../movement/tracks.js';
import { isNumber, quote, type Source } from '../source.js';
import { type Flow, type OtherFlow, type Spell, type Switch, spellsOf, type Traffic } from './traffic.js';

/** An agent or an application that a script makes with `new`. */
export interface Endpoint {
  readonly kind: string;
  readonly line: number;
  readonly settings: Setting[];
  readonly switches: Switch[];
  /** Of an agent: its node's variable, and the agent that it sends to. */
  node?: string;
  peer?: Endpoint;
  /** Of an application. */
  agent?: Endpoint;
}

export interface Setting {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

export const FLOW_SETTINGS = /^(?:packetSize_|packet_size_|interval_|rate_|random_|maxpkts_)$/;

/** Early versions of ns-2 have an agent that is its own application. */
const OLD_CBR = 'Agent/CBR';
/** As `simulate` sends by default: four packets of 512 bytes a second. */
const STAND_IN = { interval: 0.25, packetSize: 512, jitter: false, maxPackets: null };
/** ns-2's default. */
const UDP_BYTES = 1000;
const MAX_SEGMENTS = 1000;
const PREFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };
const SECONDS: Readonly<Record<string, number>> = { '': 1, s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

function amount(source: Source, { key, value, line }: Setting): number {
  const unit = /[a-z]{0,5}$/i.exec(value)![0];
  const digits = value.slice(0, value.length - unit.length);
  let scale = unit === '' ? 1 : undefined;
  if (key === 'interval_' && Object.hasOwn(SECONDS, unit)) scale = SECONDS[unit];
  const rate = key === 'rate_' && /^([kKmMgG]?)(?:([bB])(?:ps|it)?)?$/.exec(unit);
  if (rate) scale = PREFIXES[rate[1]!.toLowerCase()]! * (rate[2] === 'B' ? 8 : 1);
  const result = isNumber(digits) ? Number(digits) * (scale ?? NaN) : NaN;
  if (result > 0 || (result === 0 && key === 'maxpkts_')) return result;
  return source.fail(line, `${key} must be a positive number, not ${quote(value)}`);
}

function shapeOf(source: Source, application: Endpoint): Omit<Flow, 'source' | 'destination' | 'start' | 'stop'> {
  // ns-2's defaults: 210 bytes at 448 kbit/s.
  const shape = { interval: 0.00375, packetSize: 210, jitter: false, maxPackets: null as number | null };
  let intervalGiven = false;
  for (const setting of application.settings) {
    const { key, value, line } = setting;
    if (key === 'random_') shape.jitter = /^t/i.test(value) || Boolean(Number.parseInt(value, 10));
    else if (key === 'maxpkts_') shape.maxPackets = amount(source, setting);
    else if (key === 'interval_' || key === 'rate_') {
      intervalGiven = key === 'interval_';
      shape.interval = intervalGiven ? amount(source, setting) : (shape.packetSize * 8) / amount(source, setting);
    } else {
      const size = amount(source, setting);
      if (application.kind !== OLD_CBR && size !== shape.packetSize) {
        // ns-2 stores a rate, so a later size stretches the interval.
        shape.interval *= size / shape.packetSize;
        if (intervalGiven) source.warn(line, 'a packet size set after interval_ changes the interval, as in ns-2');
      }
      shape.packetSize = size;
    }
  }
  return shape;
}

/** UDP cuts what is longer than its own `packetSize_`. */
function segmentsOf(source: Source, { kind, settings }: Endpoint, packetSize: number): Pick<Flow, 'segmentSize'> {
  const setting = settings.findLast(({ key }) => /^packet_?size_$/i.test(key));
  const segmentSize = setting ? amount(source, setting) : UDP_BYTES;
  if (kind === OLD_CBR || packetSize <= segmentSize) return {};
  if (packetSize / segmentSize > MAX_SEGMENTS)
    source.fail(setting?.line, `UDP would cut each packet into more than ${MAX_SEGMENTS}`);
  return { segmentSize };
}

/** Follows each application through its agent and that agent's peer to two nodes. */
export function trafficOf(
  source: Source,
  endpoints: readonly Endpoint[],
  names: ReadonlyMap<string, string>,
  isScript: boolean,
): Traffic {
  const flows: Flow[] = [];
  const otherFlows: OtherFlow[] = [];
  const standIns: Flow[] = [];
  const used = new Set<Endpoint | undefined>();
  const addOther = (line: number, flow: OtherFlow, periods: readonly Spell[] = []): void => {
    otherFlows.push(flow);
    const { kind, ...ends } = flow;
    const running = flow.source === flow.destination ? [] : periods;
    for (const period of running) standIns.push({ ...ends, ...period, ...STAND_IN });
    const example = `${quote(flow.source)} to ${quote(flow.destination)}, ${quote(kind)}`;
    if (running.length > 0)
      source.warn(line, 'a flow that is not CBR over UDP is simulated as 4 packets a second', example);
    else source.warn(line, 'left out a flow that sends nothing to another node', example);
  };
  const endsOf = (agent: Endpoint | undefined): Omit<OtherFlow, 'kind'> | undefined => {
    const [from, to] = [agent?.node, agent?.peer?.node];
    used.add(agent).add(agent?.peer);
    return from && to ? { source: names.get(from)!, destination: names.get(to)! } : undefined;
  };
  for (const application of endpoints) {
    const { kind, line } = application;
    if (kind.startsWith('Agent/') && kind !== OLD_CBR) continue;
    const agent = kind === OLD_CBR ? application : application.agent;
    const ends =
      endsOf(agent) ?? source.fail(line, `this ${quote(kind)} is not connected to two nodes. Is the file cut off?`);
    const periods = spellsOf(application.switches);
    if (periods.length === 0 && !isScript) source.fail(line, 'this flow never starts. Is the file cut off?');
    const isCbr = kind === OLD_CBR || (kind === 'Application/Traffic/CBR' && agent!.kind === 'Agent/UDP');
    if (!isCbr) addOther(line, { ...ends, kind: `${kind} over ${agent!.kind}` }, periods);
    else if (periods.length === 0) addOther(line, { ...ends, kind: 'CBR that never starts' });
    else if (ends.source === ends.destination) addOther(line, { ...ends, kind: 'CBR from a node to itself' });
    else {
      const shape = shapeOf(source, application);
      const segments = segmentsOf(source, agent!, shape.packetSize);
      for (const period of periods) flows.push({ ...ends, ...period, ...shape, ...segments });
    }
  }
  for (const agent of endpoints) {
    if (!agent.kind.startsWith('Agent/') || used.has(agent) || /Null|Sink|LossMonitor/.test(agent.kind)) continue;
    if (!isScript) source.fail(agent.line, `this ${quote(agent.kind)} has no application. Is the file cut off?`);
    const ends = endsOf(agent);
    if (ends) addOther(agent.line, { ...ends, kind: `${agent.kind} with no application` });
    else source.warn(agent.line, 'left out an agent that is not connected', quote(agent.kind));
  }
  const nodes = new Set([...flows, ...otherFlows].flatMap((flow) => [flow.source, flow.destination]));
  return { nodes: [...nodes].sort(byNumber), flows, otherFlows, standIns, warnings: source.warnings };
}
